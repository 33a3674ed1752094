import { Button, Field, Input } from "@fluentui/react-components";
import { useMemo, useRef, useState, type ReactElement } from "react";
import { InputError, messageOf, show } from "../../engine/errors";
import type { Place } from "../../sheets/address";
import type { Range } from "../../terms/cells";
import { sexIn } from "../../terms/tables/pick";
import { rangeOfFile, requireSmallFile } from "../../files/text-file";
import { Chooser, Notice, useAction, useLayout } from "../controls";
import { EMPTY, withFields } from "../draft";
import { useHost } from "../host";
import type { Kept } from "../kept";
import { toLocal, useLocale } from "../locale";
import { importable, importSheet, KINDS, TERMS, type Imported, type Kind } from "../sheets/import";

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

export function ImportView({ kept }: { kept: Kept }): ReactElement {
  const layout = useLayout();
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
        <Preview key={imported.description} imported={imported} kind={kind} file={opened.name} kept={kept} />
      )}
    </div>
  );
}

/** What was said of the last table does not hold for the clean one. */
const OF_THE_LAST = {
  mortality: ["mortality column", "mortality reading"],
  rate: ["curve column", "curve reading"],
  "mortality improvement": ["improvement column"],
};

interface PreviewProps {
  imported: Imported;
  kind: Kind;
  file: string;
  kept: Kept;
}

function Preview({ imported, kind, file, kept: { draft, setDraft } }: PreviewProps): ReactElement {
  const [layout, locale] = [useLayout(), useLocale()];
  const { workbook } = useHost();
  const [notice, act] = useAction();
  const [added, setAdded] = useState<Place>();
  const term = TERMS[kind];
  const add = async (): Promise<string> => {
    const { sheet, area } = importSheet(kind, file, imported);
    const place = { sheet: await workbook.addSheet(sheet), area };
    setAdded(place);
    return `Added the sheet “${place.sheet}”.`;
  };
  const use = async (source: Place): Promise<string> => {
    const value = await workbook.readPlace(source);
    if (!value) throw new InputError(`The sheet “${source.sheet}” is gone. Add it again.`);
    const fields = {
      ...Object.fromEntries(OF_THE_LAST[term].map((name) => [name, EMPTY])),
      [term]: { ...EMPTY, value, source },
    };
    // The insured's sex stays, so that a table of the other sex is refused.
    const sex =
      term === "mortality" && (sexIn(String(draft.fields["mortality column"].value)) ?? imported.sex);
    if (sex && imported.sex) fields["mortality column"] = { ...EMPTY, value: sex };
    setDraft(withFields(draft, fields));
    return `It is now the ${term} of the ${draft.model.name} contract under Price.`;
  };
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
      <Button appearance="primary" onClick={() => act(add)}>
        Add to a new sheet
      </Button>
      {added && term in draft.fields && (
        <Button onClick={() => act(() => use(added))}>Use it in the contract under Price</Button>
      )}
      {notice}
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
              <th scope="row">{toLocal(show(Number(key), 6), locale)}</th>
              {figures.map((figure, index) => (
                <td key={index}>{typeof figure === "number" ? toLocal(show(figure, 8), locale) : ""}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
