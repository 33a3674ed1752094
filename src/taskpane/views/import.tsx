import { Button } from "@fluentui/react-components";
import { useMemo, useRef, useState, type ReactElement } from "react";
import { InputError, messageOf, show } from "../../engine/errors";
import type { Range } from "../../terms/cells";
import { rangeOfFile } from "../../terms/tables/text-file";
import { Chooser, Notice, useAction, useLayout } from "../controls";
import { useHost } from "../host";
import { importable, importSheet, KINDS, type Kind, type Reading } from "../sheets/import";
import { insertSheet } from "../workbook";

/** The largest published tables are a few megabytes. */
const MOST_BYTES = 20 * 2 ** 20;
const UNCHOSEN = "Choose a column";

interface Opened {
  name: string;
  cells?: Range;
  problem?: string;
}

async function open(file: File): Promise<Opened> {
  try {
    if (file.size > MOST_BYTES)
      throw new InputError("The file is over 20 MB, which is too large for a table.");
    return { name: file.name, cells: rangeOfFile(new Uint8Array(await file.arrayBuffer())) };
  } catch (thrown) {
    return { name: file.name, problem: messageOf(thrown) };
  }
}

function understand(
  kind: Kind,
  opened: Opened | undefined,
  chosen: string,
): { columns: string[]; column?: string; reading?: Reading; problem?: string } {
  let columns: string[] = [];
  try {
    if (!opened?.cells) return { columns, problem: opened?.problem };
    const source = importable(kind, opened.cells);
    columns = source.columns.map((name, index) =>
      source.columns.indexOf(name) === index ? name : `${name} (${index + 1})`,
    );
    if (columns.length === 1) return { columns, reading: source.read(undefined) };
    const column = chosen === UNCHOSEN && columns[0] === "select" ? "select" : chosen;
    if (!columns.includes(column)) return { columns };
    // A name here may be made up or repeated, so the place picks the column, unless a header could pass for a place.
    const byHeader = /^(\d+|select|ultimate)$/.test(column);
    return { columns, column, reading: source.read(byHeader ? column : String(columns.indexOf(column) + 1)) };
  } catch (thrown) {
    return { columns, problem: messageOf(thrown) };
  }
}

export function ImportView(): ReactElement {
  const layout = useLayout();
  const { workbook } = useHost();
  const picker = useRef<HTMLInputElement>(null);
  const [kind, setKind] = useState<Kind>(KINDS[0]);
  const [opened, setOpened] = useState<Opened>();
  const [chosen, setChosen] = useState(UNCHOSEN);
  const {
    columns,
    column = chosen,
    reading,
    problem,
  } = useMemo(() => understand(kind, opened, chosen), [kind, opened, chosen]);

  return (
    <div className={layout.stack}>
      <p className={layout.quiet}>
        Read a CSV or XTbML file, check what was understood, then add it to a new sheet. The file stays on
        this machine.
      </p>
      <Chooser
        label="The file holds a"
        value={kind}
        options={KINDS}
        onChange={(value) => setKind(value as Kind)}
      />
      <input
        ref={picker}
        type="file"
        hidden
        accept=".csv,.tsv,.txt,.xml"
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) void open(file).then(setOpened);
          setChosen(UNCHOSEN);
          target.value = "";
        }}
      />
      <Button onClick={() => picker.current?.click()}>Choose a file</Button>
      {opened && <p className={layout.quiet}>{opened.name}</p>}
      {columns.length > 1 && (
        <Chooser label="Column" value={column} options={[UNCHOSEN, ...columns]} onChange={setChosen} />
      )}
      {problem && <Notice intent="error">{problem}</Notice>}
      {opened && reading && (
        <Preview
          key={reading.description}
          reading={reading}
          add={() => insertSheet(workbook, importSheet(kind, opened.name, reading))}
        />
      )}
    </div>
  );
}

function Preview({ reading, add }: { reading: Reading; add(): Promise<string> }): ReactElement {
  const layout = useLayout();
  const [notice, act] = useAction();
  const [header, ...body] = reading.rows.map((row) => row.slice(0, 3));
  const sample = body.filter(
    ([key], index) => body.length <= 16 || index === 0 || index === body.length - 1 || Number(key) % 10 === 0,
  );
  return (
    <>
      <p className={layout.text}>Read: {reading.description}.</p>
      <table className={layout.table} aria-label="Some of the rows that were read">
        <thead>
          <tr>
            {header.map((name) => (
              <th key={String(name)} scope="col">
                {String(name)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sample.map(([key, ...figures]) => (
            <tr key={String(key)}>
              <th scope="row">{show(Number(key), 6)}</th>
              {figures.map((figure, index) => (
                <td key={index}>{typeof figure === "number" ? show(figure, 8) : ""}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <Button appearance="primary" onClick={() => act(async () => add())}>
        Add to a new sheet
      </Button>
      {notice}
    </>
  );
}
