import { rangeOfFile } from "../../src/files/text-file";
import { badInput, cell, example, ul, value } from "../support/ul";

const AGES = [60, 61, 62, 63, 64];
const Q = [0.01, 0.02, 0.04, 0.5, 1];
const ROWS = AGES.map((age, at) => [age, Q[at]]);
const LIVES = Q.map((_, at) => Q.slice(0, at).reduce((alive, q) => alive * (1 - q), 100_000));
const comma = (number) => String(number).replace(".", ",");
const file = (text, encoding = "utf8") => rangeOfFile(Buffer.from(text, encoding));

function expectTable(range, column, expected = ROWS) {
  expect(ul("MORTALITY", range, column)).toEqual([
    ["age", "q"],
    ...expected.map(([age, q]) => [age, expect.closeTo(q, 14)]),
  ]);
}

describe("a mortality table is read", () => {
  test.each([
    ["bare", ROWS],
    [
      "under a title and a header, over a footer",
      [["Table of 2023"], [null], ["Age", "qx"], ...ROWS, ["Source: ours"], ["1) provisional"]],
    ],
    ["with blank rows after it", [...ROWS, [null, null], ["", ""]]],
    ["with zeros after it", [...ROWS, [0, 0], [0, 0]]],
    ["with ages that go on after its last q", [...ROWS, [65, null], [66, 0]]],
    ["with a blank corner sent as 0", [[0, "male"], ...ROWS]],
    ["with blank rows inside it", [...ROWS.slice(0, 2), [null, null], ...ROWS.slice(2)]],
    ["per mille", [["x", "1000 qx"], ...ROWS.map(([age, q]) => [age, 1000 * q])]],
    ["per mille by its title", [["Deaths per mille"], ...ROWS.map(([age, q]) => [age, 1000 * q])]],
    ["in percent as text", [["x", "q (%)"], ...ROWS.map(([age, q]) => [age, `${100 * q}%`])]],
    [
      "with worded ages and decimal commas",
      ROWS.map(([age, q]) => [age === 64 ? "64+" : `${age} Jahre`, comma(q)]),
    ],
    ["as survivors", [["age", "l(x)"], ...AGES.map((age, at) => [age, LIVES[at]]), [65, 0]]],
    [
      "as survivors with no header and an open last age",
      AGES.map((age, at) => [age === 64 ? "64+" : age, LIVES[at]]),
    ],
    [
      "among other life-table columns",
      [
        ["x", "mx", "qx", "px", "lx", "ex"],
        ...ROWS.map(([age, q], at) => [age, 1.1 * q, q, 1 - q, LIVES[at], 4 - at]),
      ],
    ],
    ["among other columns with no header", ROWS.map(([age, q], at) => [age, LIVES[at], q, 1 - q, "e"])],
    ["beside a row number", [["", "age", "q"], ...ROWS.map((row, at) => [at + 1, ...row])]],
    ["with its ages last", [["q", "age"], ...ROWS.map(([age, q]) => [q, age])]],
    ...["My table", "Insured lives", "Population"].map((header) => [
      `headed ${header}`,
      [["age", header], ...ROWS],
    ]),
    ["as deaths per 1,000", [["age", "Deaths per 1,000"], ...ROWS.map(([age, q]) => [age, 1000 * q])]],
    ["oldest first", [...ROWS].reverse()],
    [
      "lying on its side",
      [
        ["age", ...AGES],
        ["q", ...Q],
      ],
    ],
    ["left in one column by the wrong separator", [["age;q"], ...ROWS.map((row) => [row.join(";")])]],
  ])("%s", (_, range) => expectTable(range));

  test("per mille without a header, where old ages prove it", () => {
    expectTable(
      [
        [99, 300],
        [100, 400],
        [101, 1000],
      ],
      null,
      [
        [99, 0.3],
        [100, 0.4],
        [101, 1],
      ],
    );
  });

  test("from survivors, not from the deaths beside them", () => {
    expectTable(
      [
        [97, 1, 0.2],
        [98, 0.8, 0.5],
        [99, 0.3, 0.3],
        [100, 0, 0.001],
      ],
      null,
      [
        [97, 0.2],
        [98, 0.625],
        [99, 1],
      ],
    );
  });

  test("as survivors that fall by one a year", () =>
    expectTable(
      [
        ["x", "lx"],
        [0, 3],
        [1, 2],
        [2, 1],
        [3, 0],
      ],
      null,
      [
        [0, 1 / 3],
        [1, 0.5],
        [2, 1],
      ],
    ));
});

describe("of several tables", () => {
  const halved = ROWS.map(([age, q]) => [age, q / 2]);

  test.each([
    ["side by side", [["age", "Males", "Females"], ...ROWS.map(([age, q]) => [age, q, q / 2])]],
    [
      "each with its ages",
      [
        ["Male", null, null, "Female"],
        ["age", "qx", null, "age", "qx"],
        ...ROWS.map((row, at) => [...row, null, ...halved[at]]),
      ],
    ],
    [
      "under merged headers",
      [
        [null, "männlich", null, "weiblich"],
        ["Alter", "q(x)", "l(x)", "q(x)", "l(x)"],
        ...ROWS.map(([age, q], at) => [age, q, LIVES[at], q / 2, LIVES[at]]),
      ],
    ],
    ["one under the other", [["Men"], ...ROWS, ["Women"], ...halved]],
    [
      "in a long list",
      [["sex", "age", "q"], ...ROWS.map((row) => ["M", ...row]), ...halved.map((row) => ["F", ...row])],
    ],
  ])("%s, a header or a number picks one", (_, range) => {
    for (const column of ["male", "M", 1]) expectTable(range, column);
    for (const column of ["FEMALE", "f", 2]) expectTable(range, column, halved);
    expect(cell("MORTALITY", range)).toEqual(
      badInput(/has 2 columns: .* and .*Pick one with mortality column/),
    );
    expect(cell("MORTALITY", range, 3)).toEqual(badInput('mortality column is "3"'));
  });
});

test.each([
  [ROWS.with(1, [61, null]), "at age 61 is blank"],
  [ROWS.with(1, [61, 0]), "at age 61 is 0"],
  [ROWS.with(1, [61, "n/a"]), 'at age 61 is "n/a"'],
  [ROWS.with(1, [61, { code: "#REF!" }]), "at age 61 is the error #REF!"],
  [ROWS.with(1, [61, 1.5]), "at age 61 is 1.5"],
  [ROWS.with(1, [61, -0.1]), "at age 61 is -0.1"],
  [ROWS.with(1, [61, 1]), "nobody reaches age 62"],
  [ROWS.with(2, ["6z", 0.04]), '"6z" for its age'],
  [ROWS.with(0, ["6O", 0.01]), '"6O" for its age'],
  [ROWS.toSpliced(2, 1), "no row for age 62"],
  [[["age", "q"], ...ROWS.toSpliced(2, 0, [61, 0.03])], "age 61 twice"],
  [
    [
      ["age", "q"],
      [60, 0.1],
      [65, 0.2],
      [70, 0.3],
    ],
    "It needs every whole age",
  ],
  [ROWS.map(([age, q]) => [age, 100 * q + 0.5]), "say so in the header"],
  [
    [
      ["age", "q per mille"],
      [79, 0.05],
      [80, 0.06],
    ],
    "take the unit out of the header",
  ],
  [
    [
      ["age", "lx"],
      [60, 100],
      [61, 101],
    ],
    "they must fall with age",
  ],
  [[["Mortality improvement scale"], ...ROWS], "not a mortality table"],
  [Q.map((q) => [q]), "no column of whole ages"],
  [[["age;q"], ["60;0", 1], ["61;0", 2]], "wrong separator"],
])("a faulty table is refused: %#", (range, message) =>
  expect(cell("MORTALITY", range)).toEqual(badInput(message)),
);

const SELECT_CSV = `Table Name:,"Small, select – test"
Content Type:,Insured Lives Mortality
Comments:,"Rates per 1000 were graduated, with an improvement scale."

Table # ,1
Scaling Factor:,0
"Row, Column (if applicable)->id:",Age,Duration
"Row, Column (if applicable)->MinScaleValue:",60,1

Row\\Column,1,2
60,0.001,0.002
61,0.003,0.004
62,0.005,

Table # ,2
"Row, Column (if applicable)->MinScaleValue:",62

Row\\Column,1,
62,0.04,
63,0.5,
64,1,
`;

const ys = (entries) =>
  Object.entries(entries)
    .map(([t, y]) => `<Y t="${t}"> ${y}</Y>`)
    .join("\n");
const xtbml = (content, ...tables) =>
  `\ufeff<?xml version="1.0" encoding="utf-8"?>\n<XTbML><ContentClassification><ContentType tc="4">${content}</ContentType><TableName>Small, test</TableName></ContentClassification>
  ${tables.map((values) => `<Table><MetaData><ScalingFactor>0</ScalingFactor></MetaData><Values>${values}</Values></Table>`).join("\n")}</XTbML>`;
const twoAxes = (rows) =>
  Object.entries(rows)
    .map(([age, row]) => `<Axis t="${age}"><Axis>${ys(row)}</Axis></Axis>`)
    .join("\n");
const SELECT_XML = xtbml(
  "Insured Lives Mortality",
  twoAxes({ 60: { 1: 0.001, 2: "2E-3" }, 61: { 1: 0.003, 2: 0.004 }, 62: { 1: 0.005, 2: "" } }),
  `<Axis>${ys({ 62: 0.04, 63: 0.5, 64: 1 })}</Axis>`,
);
const SELECT_LIST = [
  ["ContentType", "TableName", "t", "Y", "t2"],
  ...[
    [60, 0.001, 1],
    [60, 0.002, 2],
    [61, 0.003, 1],
    [61, 0.004, 2],
    [62, 0.005, 1],
    [null, 0.04, 62],
    [null, 0.5, 63],
    [null, 1, 64],
  ].map((row) => ["CSO / CET", "Small", ...row]),
];

describe.each([
  ["as the SOA's CSV", () => file(SELECT_CSV)],
  ["as XTbML", () => file(SELECT_XML)],
  ["as XTbML pasted into a column", () => SELECT_XML.split("\n").map((line) => [line])],
  ["as the list of Excel's XML import", () => SELECT_LIST],
  ["as UL.MORTALITY spills it", () => ul("MORTALITY", file(SELECT_CSV))],
  [
    "as textbooks print it",
    () => [
      ["x", "q[x]", "q[x]+1", "q x+2"],
      [60, 0.001, 0.002, 0.04],
      [61, 0.003, 0.004, 0.5],
      [62, 0.005, null, 1],
    ],
  ],
])("a select table %s", (_, table) => {
  test("gives select rates, then ultimate ones", () => {
    expect(cell("SURVIVAL", table(), 60, 3)).toBeWithin(0.999 * 0.998 * 0.96, 1e-15);
    expect(cell("SURVIVAL", table(), 62, 1, "ultimate")).toBeWithin(0.96, 1e-15);
    expect(cell("SURVIVAL", table(), 62, 2)).toEqual(
      badInput("no select rate for year 2 after selection at age 62"),
    );
  });
});

test.each([
  ["participating", 0, [0.003, 0.004, 0.5], { "surrender rule": "reserve", "surrender parameter": 0.99 }],
  ["unit-linked", 1, [0.002, 0.04, 0.5], {}],
  [
    "unit-linked",
    1,
    [0.002, 0.04, 0.5],
    { "technical rate": 0.02, "saving premium": "none", "total premium": "none" },
  ],
  ["unit-linked-surrender", 1, [0.002, 0.04, 0.5], { "earliest surrender": 1 }],
  ["survivor-pool", 1, [0.002, 0.04, 0.5], {}],
])("%s selects at age less elapsed", (model, elapsed, rates, more) => {
  const terms = { ...example(model), age: 61, term: 3, elapsed, ...more };
  const flattened = [0.001, ...rates].map((q, at) => [60 + at, q]);
  expect(value("value", { ...terms, mortality: file(SELECT_CSV) })).toBeWithin(
    value("value", { ...terms, mortality: flattened }),
    1e-10,
  );
});

describe("XTbML", () => {
  test("by calendar year is several tables, not a select one", () => {
    const range = file(
      xtbml(
        "Generational Mortality",
        twoAxes({ 60: { 2006: 0.3, 2007: 0.1 }, 61: { 2006: 0.4, 2007: 0.2 } }),
      ),
    );
    expectTable(range, 2007, [
      [60, 0.1],
      [61, 0.2],
    ]);
    expect(cell("MORTALITY", range)).toEqual(badInput("2006 and 2007"));
  });

  test("that holds an improvement scale is refused", () => {
    expect(
      cell("MORTALITY", file(xtbml("Projection Scale", `<Axis>${ys({ 60: 0.01, 61: 0.01 })}</Axis>`))),
    ).toEqual(badInput("not a mortality table"));
  });

  test("has its character references decoded", () =>
    expect(file(SELECT_XML.replace("Small, test", "M&#xE4;nner &#38; Frauen"))[0][1]).toBe(
      "Männer & Frauen",
    ));

  test("that is cut short is refused", () =>
    expect(() => file(SELECT_XML.slice(0, -30))).toThrow("The XML is broken"));
});

describe("a file", () => {
  const GERMAN = `Tafel: für 2024\r\n;männlich;;weiblich\r\nAlter;q(x);;q(x)\r\n${ROWS.map(([age, q]) => `${age} Jahre;${comma(q)};e;${comma(q / 2)}`).join("\r\n")}\r\n____\r\n"q(x) = a\r\nb"\r\n`;

  test.each([
    ["in UTF-8", Buffer.from(GERMAN)],
    ["with a byte-order mark", Buffer.from(`\ufeff${GERMAN}`)],
    ["in Windows-1252", Buffer.from(GERMAN, "latin1")],
    ["in UTF-16 with tabs", Buffer.from(`\ufeff${GERMAN.replaceAll(";", "\t")}`, "utf16le")],
    ["in big-endian UTF-16 with no mark", Buffer.from(GERMAN, "utf16le").swap16()],
    [
      "with Excel's sep= line and old Mac line ends",
      Buffer.from(`sep=|\r${GERMAN.replaceAll(";", "|").replaceAll("\n", "")}`),
    ],
  ])("%s is read", (_, bytes) => expectTable(rangeOfFile(bytes), "männlich"));

  test("that is empty, binary or has an open quote is refused", () => {
    expect(() => file(" \n")).toThrow("empty");
    expect(() => file("%PDF-1.4 \0 stream of anything else")).toThrow("not text");
    expect(() => file('age,q\n60,"0.1\n61,0.2\n')).toThrow("line 2 is never closed");
  });
});

describe("a curve", () => {
  const expected = [1 / 1.01, 1.025 ** -10];
  const discounts = (range, column) => ul("DISCOUNT", range, [[1, 10]], column)[0];

  test.each([
    [
      "bare",
      [
        [1, 0.01],
        [10, 0.025],
      ],
    ],
    [
      "in percent",
      [
        ["term", "rate_percent"],
        [1, 1],
        [10, 2.5],
      ],
    ],
    ["in percent by its title", [["Spot rates in %"], ["1Y", "1,0"], ["10Y", "2,5"], ["Source: ours"]]],
    [
      "in basis points by months",
      [
        ["months", "bp"],
        [12, 100],
        [120, 250],
      ],
    ],
    [
      "with percent signs under a percent header",
      [
        ["Maturity", "Rate (%)"],
        ["12M", "1%"],
        ["10 years", "2.5%"],
      ],
    ],
    [
      "with a time of 0 and zeros after it",
      [
        [0, 0.009],
        [1, 0.01],
        [10, 0.025],
        [0, 0],
      ],
    ],
    [
      "under parameter rows",
      [
        ["Coupon", 1],
        ["UFR", 3.45],
        [1, 0.01],
        [10, 0.025],
      ],
    ],
    [
      "out of order",
      [
        ["term", "rate"],
        [10, 0.025],
        [1, 0.01],
        [5, 0.02],
      ],
    ],
    [
      "beside its discount factors",
      [
        ["t", "spot", "discount factor"],
        [1, 0.01, 0.99],
        [10, 0.025, 0.78],
      ],
    ],
    [
      "lying on its side",
      [
        [1, 5, 10],
        [0.01, 0.02, 0.025],
      ],
    ],
    [
      "with its times last",
      [
        ["rate", "term"],
        [0.01, 1],
        [0.025, 10],
      ],
    ],
  ])("is read %s", (_, range) =>
    expect(discounts(range)).toEqual(expected.map((figure) => expect.closeTo(figure, 14))),
  );

  test("is picked among several", () => {
    const range = file("\ufeffCountry,Euro,United Kingdom\n 1 , 0.03 , 0.01 \n 10 , 0.04 , 0.025 \n");
    expect(discounts(range, "united kingdom")).toEqual(expected.map((figure) => expect.closeTo(figure, 14)));
    expect(discounts(range)[0]).toEqual(badInput("Euro and United Kingdom"));
  });

  test.each([
    [
      [
        [1, 1.2],
        [10, 2.5],
      ],
      "Did you mean 1.2%? Figures in percent need a header",
    ],
    [
      [
        ["t", "rate %"],
        [1, 0.01],
        [10, 0.025],
      ],
      "could be 2.5% or 0.025%",
    ],
    [
      [
        [1, 0.01],
        [5, null],
        [10, 0.025],
      ],
      "at time 5 is blank",
    ],
    [
      [
        [1, 0.01],
        [null, 0.02],
        [10, 0.025],
      ],
      "no time",
    ],
    [
      [
        ["t", "r"],
        [1, 0.01],
        [1, 0.02],
      ],
      "time 1 twice",
    ],
    [[[0.01], [0.02], [0.03]], "a column of rising times"],
    [
      [
        [1, null],
        [5, 0.02],
        [10, 0.025],
      ],
      "at time 1 is blank",
    ],
  ])("that is faulty is refused: %#", (range, message) =>
    expect(discounts(range)[0]).toEqual(badInput(message)),
  );
});
