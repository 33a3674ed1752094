import { Button, Field, Input } from "@fluentui/react-components";
import { useMemo, useRef, useState, type ReactElement } from "react";
import { messageOf, show } from "../../engine/errors";
import type { Range } from "../../terms/cells";
import { rangeOfFile, requireSmallFile } from "../../files/text-file";
import { Chooser, Notice, useAction, useLayout } from "../controls";
import { useHost } from "../host";
import { importable, importSheet, KINDS, type Imported, type Kind } from "../sheets/import";
import { insertSheet } from "../workbook";

const UNCHOSEN = "Choose a column";

interface Opened {
  name: string;
  cells?: Range;
  problem?: string;
}

async function open(file: File): Promise<Opened> {
  try {
    requireSmallFile(file.size);
    return { name: file.name, cells: rangeOfFile(new Uint8Array(await file.arrayBuffer())) };
  } catch (thrown) {
    return { name: file.name, problem: messageOf(thrown) };
  }
}

function understand(
  kind: Kind,
  opened: Opened | undefined,
  chosen: string,
  reading: string,
): { columns: string[]; column?: string; imported?: Imported; problem?: string } {
  let columns: string[] = [];
  try {
    if (!opened?.cells) return { columns, problem: opened?.problem };
    const source = importable(kind, opened.cells, reading.trim() || undefined);
    columns = source.columns;
    if (columns.length === 1) return { columns, imported: source.pick(undefined) };
    const column = columns.includes(chosen) ? chosen : columns[0] === "select" ? "select" : UNCHOSEN;
    return { columns, column, imported: column === UNCHOSEN ? undefined : source.pick(column) };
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
  const [reading, setReading] = useState("");
  const takesReading = kind !== "mortality improvement scale";
  const {
    columns,
    column = chosen,
    imported,
    problem,
  } = useMemo(() => understand(kind, opened, chosen, reading), [kind, opened, chosen, reading]);

  return (
    <div className={layout.stack}>
      <p className={layout.quiet}>
        Read a CSV, text or XTbML file, check what was understood, then add it to a new sheet. The file stays
        on this machine.
      </p>
      <Chooser
        label="The file holds a"
        value={kind}
        options={KINDS}
        onChange={(value) => {
          setKind(value as Kind);
          setReading("");
        }}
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
          setReading("");
          target.value = "";
        }}
      />
      <Button onClick={() => picker.current?.click()}>Choose a file</Button>
      {opened && <p className={layout.quiet}>{opened.name}</p>}
      {opened?.cells && takesReading && (
        <Field
          label={kind === "curve" ? "Curve reading" : "Mortality reading"}
          size="small"
          hint={`What the file does not say of itself, such as “${kind === "curve" ? "percent, par, half-yearly" : "per mille"}”.`}
        >
          <Input
            className={layout.shrinking}
            value={reading}
            onChange={(_, data) => setReading(data.value)}
          />
        </Field>
      )}
      {columns.length > 1 && (
        <Chooser label="Column" value={column} options={[UNCHOSEN, ...columns]} onChange={setChosen} />
      )}
      {problem && <Notice intent="error">{problem}</Notice>}
      {opened && imported && (
        <Preview
          key={imported.description}
          imported={imported}
          add={() => insertSheet(workbook, importSheet(kind, opened.name, imported))}
        />
      )}
    </div>
  );
}

function Preview({ imported, add }: { imported: Imported; add(): Promise<string> }): ReactElement {
  const layout = useLayout();
  const [notice, act] = useAction();
  const [header, ...body] = imported.rows.map((row) => row.slice(0, 3));
  const sample = body.filter(
    ([key], index) => body.length <= 16 || index === 0 || index === body.length - 1 || Number(key) % 10 === 0,
  );
  return (
    <>
      <p className={layout.text}>Read: {imported.description}.</p>
      {imported.warnings?.map((warning) => (
        <Notice key={warning} intent="warning">
          {warning}
        </Notice>
      ))}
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
