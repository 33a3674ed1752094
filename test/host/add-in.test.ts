// The built add-in under Microsoft's own office.js.
import { availableParallelism } from "node:os";
import metadata from "../../dist/functions.json";
import { describeInBrowser, OFFICE_CDN, openSite } from "../support/browser";
import { example, ul } from "../support/ul";

const [NOT_AVAILABLE, INVALID_VALUE] = [1, 7];
const block = (terms) => Object.entries(terms);
const UNIT_LINKED = block(example("unit-linked"));
const WITH_PROFITS = block(example("with-profits"));
const ENDLESS = ["value", WITH_PROFITS, "paths", 1e8, "term", 100];

const CALLS = {
  FAIRALPHA: [0.02, 0.1, 0.25, 10],
  FAIRCAP: [0.02, 0.1, 0.25],
  SURRENDERVALUE: [50, 5, 0.05, 0.02, 0.5, 0.15, "discount", 0.035, "SULT"],
  GUARANTEE: [100, 10, 200, 10, 0.02, 0.15],
  VALUE: ["value", WITH_PROFITS, "seed", 0],
  REPORT: [UNIT_LINKED],
  SCHEDULE: [UNIT_LINKED],
  GRID: ["value", "volatility", [[0.1], [0.2]], "fee", [[0, 0.01]], UNIT_LINKED],
  SOLVE: ["volatility", "margin", 0, UNIT_LINKED],
  GREEKS: ["value", UNIT_LINKED],
  SIMULATE: ["value", WITH_PROFITS, "sampler", "pseudo"],
  PORTFOLIO: [[["age"], [30], [40]], "value", UNIT_LINKED],
  TEMPLATE: [],
  MORTALITY: ["SULT"],
  MAKEHAM: [0.00022, 2.7e-6, 1.124],
  SURVIVAL: ["US-SSA-2023", 40, 10, "female"],
  ANNUITY: ["SULT", 60, 10, 0.05],
  ENDOWMENT: ["SULT", 60, 10, 0.05],
  DISCOUNT: [0.03, [[1, 2]]],
  CURVE: [
    [
      [1, 2],
      [5, 3],
    ],
    null,
    "percent, par",
  ],
  SMITHWILSON: [
    [
      [1, 0.02],
      [5, 0.03],
    ],
    0.033,
  ],
  STRESS: [
    [["age"], [30], [40]],
    [
      ["stress", "fund factor"],
      ["equity", 0.61],
    ],
    "margin",
    UNIT_LINKED,
  ],
  CASHFLOWS: [UNIT_LINKED],
  FAIRFEE: ["GMWB", 10, 0.04, 0.2, 0.1],
  SCENARIOS: [2, UNIT_LINKED, "rate volatility", 0.01],
  HULLWHITE: [
    [
      ["bp", 2, 10],
      [1, 90, 80],
      [5, 85, 70],
    ],
    0.02,
  ],
  FUNDVOLATILITY: [
    [
      [1, 0.16],
      [10, 0.2],
    ],
    0.01,
  ],
};

describeInBrowser("the add-in under office.js", () => {
  let site, page;
  beforeAll(async () => {
    site = await openSite();
    page = await site.openAddIn();
  });
  afterAll(() => site.close());

  /** Calls as Excel does: every argument a range, omitted ones null, the repeating ones in a list. */
  function invoke(name, args, on = page, address = undefined) {
    const { parameters, options } = metadata.functions.find(({ id }) => id === name);
    const ranges = args.map((arg) => (Array.isArray(arg) ? arg : [[arg]]));
    const sent = parameters.map(({ repeating }, index) =>
      repeating ? ranges.slice(index) : (ranges[index] ?? null),
    );
    return on.evaluate(
      ([name, sent, streaming, address]) => {
        const deliveries = [];
        const id = window.excelHost.invoke(
          name,
          sent,
          streaming,
          (delivery) => deliveries.push(delivery),
          address,
        );
        (window.deliveries ??= {})[id] = deliveries;
        return id;
      },
      [name, sent, options.stream === true, address],
    );
  }
  const deliveriesOf = (id, on = page) => on.evaluate((id) => window.deliveries[id], id);
  const ticks = (id, count) =>
    page.waitForFunction(([id, count]) => window.deliveries[id].length >= count, [id, count]);
  const cancel = (id) => page.evaluate((id) => window.excelHost.cancel(id), id);
  const idle = () => page.waitForFunction(() => window.ulRunner.running().length === 0);

  async function result(name, args, on = page) {
    const id = await invoke(name, args, on);
    await on.waitForFunction(
      (id) => window.deliveries[id].some(({ value }) => !/running \d/.test(JSON.stringify(value))),
      id,
    );
    return (await deliveriesOf(id, on)).at(-1);
  }

  /** Engines differ in the last bit of exp and log. */
  const nearly = (range) =>
    range.map((row) =>
      row.map((entry) =>
        typeof entry === "number" ? expect.closeTo(entry, 9 - Math.log10(1 + Math.abs(entry))) : entry,
      ),
    );

  test.each(metadata.functions)("UL.$id is registered and gives Node's answer", async ({ id }) => {
    const expected = ul(id, ...CALLS[id]);
    expect(expected.flat().filter((entry) => typeof entry === "object")).toEqual([]);
    const delivered = await result(id, CALLS[id]);
    // Second differences magnify those last bits.
    const compared = (range) => (id === "GREEKS" ? range.map((row) => row.toSpliced(3, 1)) : range);
    expect([delivered.ok, compared(delivered.value)]).toEqual([true, nearly(compared(expected))]);
  });

  test("a broadcast arrives with an error in a bad cell's own result", async () => {
    const { value } = await result("FAIRALPHA", [
      [[0.02], [{ type: "CustomFunctionError", code: "#DIV/0!" }]],
      0.1,
      [[0.25, 25]],
      10,
    ]);
    const error = (message) =>
      expect.objectContaining({ code: "#VALUE!", message: expect.stringContaining(message) });
    expect(value).toEqual([
      [expect.closeTo(0.9306, 4), error("Did you mean 25%?")],
      [error("the error #DIV/0!"), error("the error #DIV/0!")],
    ]);
  });

  test.each([
    [
      "FAIRALPHA",
      [0.02, 0.1, 20, 10],
      INVALID_VALUE,
      "volatility is 20; it must be between 0 and 2. Did you mean 20%?",
    ],
    ["FAIRCAP", [0.2, 0.1, 0.25], NOT_AVAILABLE, "No cap is fair"],
  ])("an error of UL.%s arrives with its message", async (name, args, code, message) => {
    expect(await result(name, args)).toMatchObject({
      ok: false,
      code,
      value: expect.stringContaining(message),
    });
  });

  test.each([
    ["SIMULATE", ["value", WITH_PROFITS, "volatility", 20], "Did you mean 20%?"],
    ["PORTFOLIO", [[["volatilty"], [0.1]], "value", UNIT_LINKED], 'Did you mean "volatility"?'],
  ])(
    "a bad input to the stream UL.%s arrives as an error result with its message",
    async (name, args, message) => {
      expect((await result(name, args)).value).toMatchObject({
        type: "Error",
        code: "#VALUE!",
        message: expect.stringContaining(message),
      });
    },
  );

  test("a stream ticks in workers, at most twice a second, and ends at UL.VALUE's number", async () => {
    // Long enough to tick on any number of cores.
    const args = ["value", WITH_PROFITS, "term", 100, "paths", Math.min(5e5 * availableParallelism(), 1e8)];
    const id = await invoke("SIMULATE", args);
    await page.waitForFunction((id) => window.deliveries[id].at(-1)?.value[5][1] === "done", id);
    const deliveries = await deliveriesOf(id);
    const paths = deliveries.map(({ value }) => value[4][1]);
    expect(deliveries[0].value[5][1]).toMatch(/^running \d+%$/);
    expect(paths).toEqual(paths.toSorted((a, b) => a - b));
    expect(deliveries.length).toBeLessThanOrEqual(1 + deliveries.at(-1).after / 500);
    expect(page.workers().length).toBeGreaterThan(0);
    expect(deliveries.at(-1).value[0][1]).toBe((await result("VALUE", args)).value[0][0]);
  });

  test("a portfolio shows one cell of progress, and stops when cancelled", async () => {
    const id = await invoke("PORTFOLIO", [
      [["seed"], ...Array.from({ length: 5000 }, (_, seed) => [seed])],
      "value",
      WITH_PROFITS,
    ]);
    await ticks(id, 1);
    expect((await deliveriesOf(id))[0].value).toEqual([[expect.stringMatching(/^running \d+%$/)]]);
    await cancel(id);
    await idle();
  });

  test("a cancelled promise stops its work", async () => {
    const id = await invoke("VALUE", ENDLESS);
    await page.waitForFunction(() => window.ulRunner.running()[0]?.progress > 0);
    await cancel(id);
    await idle();
    expect(await deliveriesOf(id)).toEqual([]);
  });

  test("formatted numbers, other add-ins' results and rich errors are unwrapped", async () => {
    const formatted = { type: "FormattedNumber", basicType: "Double", basicValue: 0.25, numberFormat: "0%" };
    const times = [
      { type: "Double", basicValue: 2 },
      { type: "Error", basicType: "Error", basicValue: "#REF!", errorType: "Ref" },
      { type: "Entity", basicType: "Error", basicValue: "#VALUE!", text: "a stock" },
      { type: "Empty", basicType: "Empty", basicValue: "" },
    ];
    const { value } = await result("DISCOUNT", [formatted, [times]]);
    expect(value[0].map((entry) => entry.message ?? entry)).toEqual([
      expect.closeTo(0.64, 14),
      ...["the error #REF!", "the error #VALUE!", "blank"].map(
        (found) => `time is ${found}; it must be a number.`,
      ),
    ]);
  });

  test("a grid of one repeated error is sent as one error", async () => {
    const axis = Array.from({ length: 150 }, (_, at) => at / 1000);
    expect(await result("FAIRALPHA", [axis.map((rate) => [rate]), [axis], 25, 10])).toMatchObject({
      ok: false,
      value: expect.stringContaining("Did you mean 25%?"),
    });
  });

  test("on the web, a result too large to send is refused", async () => {
    const args = [0.03, Array.from({ length: 500 }, (_, row) => new Array(500).fill(1 + row / 7))];
    await page.evaluate(
      () =>
        void ([window.desktop, window.Office] = [
          window.Office,
          Object.create(window.Office, {
            context: { value: Object.create(window.Office.context, { platform: { value: "OfficeOnline" } }) },
          }),
        ]),
    );
    const refused = await result("DISCOUNT", args);
    await page.evaluate(() => void (window.Office = window.desktop));
    expect(refused).toMatchObject({
      ok: false,
      value: expect.stringMatching(/4\.\d MB, and Excel on the web/),
    });
  });

  test("under older metadata, with fewer arguments, a function still finds its invocation", async () => {
    const delivered = await page.evaluate(
      () =>
        new Promise((deliver) =>
          window.excelHost.invoke("FAIRALPHA", [[[0.02]], [[0.1]], [[25]], [[10]]], false, deliver, "Old!A1"),
        ),
    );
    expect(delivered.value).toContain("Did you mean 25%?");
    expect(await page.evaluate(() => window.ulJournal.errors[0].address)).toBe("Old!A1");
  });

  test("the pane lists an error with its cell and message, until the cell is mended", async () => {
    await invoke("FAIRCAP", [0.02, 0.1, 30], page, "Plan!C7");
    await page.getByRole("tab", { name: "Errors" }).click();
    const item = page.getByRole("listitem").filter({ hasText: "Plan!C7: UL.FAIRCAP" });
    await item.getByText("#VALUE! volatility is 30").waitFor();
    await invoke("FAIRCAP", [0.02, 0.1, 0.3], page, "Plan!C7");
    await item.waitFor({ state: "detached" });
  });

  test("a stream cancelled from the pane gives #VALUE!, and Restart goes on in the same invocation", async () => {
    const id = await invoke("SIMULATE", ENDLESS, page, "Plan!A1");
    const shows = (text) =>
      page.waitForFunction(
        ([id, text]) => new RegExp(text).test(JSON.stringify(window.deliveries[id].at(-1))),
        [id, text],
      );
    await page.getByRole("tab", { name: /Running/ }).click();
    await page.getByRole("button", { name: "Cancel" }).click();
    await shows("#VALUE!.*Cancelled. Choose Restart");
    await page
      .getByRole("group", { name: "Plan!A1: UL.SIMULATE" })
      .getByRole("button", { name: "Restart" })
      .click();
    await shows("running");
    await cancel(id);
    await idle();
    await page.getByText("Nothing is running").waitFor();
  });

  test("a cancel that arrives after its replacement stops only its own stream", async () => {
    const old = await invoke("SIMULATE", ENDLESS);
    await ticks(old, 1);
    const replacement = await invoke("SIMULATE", ENDLESS);
    await cancel(old);
    await ticks(replacement, 2);
    const heard = (await deliveriesOf(old)).length;
    await ticks(replacement, 4);
    expect(await deliveriesOf(old)).toHaveLength(heard);
    await cancel(replacement);
    await idle();
  });

  test("without workers the same number comes from the page's own thread", async () => {
    const bare = await site.openAddIn({ prepare: (fresh) => fresh.addInitScript("delete window.Worker") });
    expect((await result("VALUE", CALLS.VALUE, bare)).value).toEqual(
      (await result("VALUE", CALLS.VALUE)).value,
    );
    expect(bare.workers()).toEqual([]);
    await bare.close();
  });

  test("the pane loads only after the functions have registered", async () => {
    await page.getByRole("tab", { name: "Price" }).waitFor();
    const [functions, pane] = await page.evaluate(() =>
      ["functions.js", "taskpane.js"].map((file) =>
        performance
          .getEntriesByType("resource")
          .find(({ name }) => name.includes(file))
          .toJSON(),
      ),
    );
    expect(pane.startTime).toBeGreaterThan(functions.responseEnd);
  });

  test("after all that, nothing was requested but the add-in's own files and office.js", () => {
    expect(page.outside).toContain(`${OFFICE_CDN}office.js`);
    expect(page.outside.filter((address) => !address.startsWith(OFFICE_CDN))).toEqual([]);
    expect(page.errors).toEqual([]);
  });
});
