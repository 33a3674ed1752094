import { Button, Field as Labelled, Input, makeStyles, Select, tokens } from "@fluentui/react-components";
import { useId, useState, type ReactElement } from "react";
import { messageOf } from "../../engine/errors";
import { placeName } from "../../sheets/address";
import { quoteRange } from "../../terms/cells";
import { numberIn } from "../../terms/numbers";
import { takesRange, type Term } from "../../terms/term";
import { useLayout } from "../controls";
import { fieldDescription, fieldName, fieldValue, placeOf, typedText, type Field } from "../draft";
import { useHost } from "../host";
import { toLocal, useLocale } from "../locale";
import { NumberInput } from "../number-input";

const useStyles = makeStyles({
  row: { display: "flex", gap: tokens.spacingHorizontalXS, alignItems: "center" },
  control: { flexGrow: 1, minWidth: 0 },
  button: { minWidth: "auto", flexShrink: 0 },
});

interface TermFieldProps {
  term: Term;
  field: Field;
  error: string | undefined;
  onChange(field: Field): void;
}

function optionsOf({ kind, choices }: Term): readonly string[] | undefined {
  if (kind === "flag") return ["FALSE", "TRUE"];
  return kind === "mortality" ? ["none", "SULT", "US-SSA-2023"] : choices;
}

function placeholderOf(term: Term, locale: string): string {
  if (term.required) return "required";
  if (term.default !== undefined)
    return `default: ${toLocal(typedText(term, term.default as number | string | boolean), locale)}`;
  return term.derivedDefault ? `default: ${term.derivedDefault}` : "none";
}

/** Where a value is from, or how a typed figure was understood. */
function echoOf(term: Term, field: Field, locale: string): string | undefined {
  const place = placeOf(field);
  if (place) return `From ${placeName(place).replaceAll("$", "")}.`;
  if (field.source) return field.source === "sample" ? "Sample." : undefined;
  const figure = typeof field.value === "string" && term.bounds ? numberIn(field.value) : undefined;
  return figure === undefined ? undefined : `Read as ${toLocal(typedText(term, figure), locale, false)}.`;
}

export function TermField({ term, field, error, onChange }: TermFieldProps): ReactElement {
  const [styles, layout] = [useStyles(), useLayout()];
  const { workbook } = useHost();
  const [trouble, setTrouble] = useState<string>();
  const [id, locale] = [useId(), useLocale()];
  const echo = echoOf(term, field, locale);
  const name = fieldName(term.name, field);
  const options = optionsOf(term);
  const { value } = field;
  const set = (changed: Field["value"], source?: Field["source"]): void => {
    setTrouble(undefined);
    onChange({ ...field, value: changed, source });
  };
  const fromCells = (): void => {
    workbook.readSelection().then(
      ({ cells, place }) => set(fieldValue(term, cells), place),
      (thrown: unknown) => setTrouble(messageOf(thrown)),
    );
  };
  const control = { id, className: `${styles.control} ${layout.shrinking}` };

  return (
    <Labelled
      size="small"
      label={{ children: name, htmlFor: id, weight: "semibold" }}
      hint={{
        children: (
          <>
            {echo && <strong>{echo} </strong>}
            {fieldDescription(term, field)}
          </>
        ),
      }}
      validationMessage={trouble ?? error}
    >
      <div className={styles.row}>
        {typeof value !== "string" ? (
          <Input {...control} readOnly value={quoteRange(value)} />
        ) : options ? (
          <Select {...control} value={value} onChange={(_, data) => set(data.value)}>
            {[...new Set(["", ...options, value])].map((option) => (
              <option key={option} value={option}>
                {option || placeholderOf(term, locale)}
              </option>
            ))}
          </Select>
        ) : term.bounds ? (
          <NumberInput {...control} value={value} placeholder={placeholderOf(term, locale)} onChange={set} />
        ) : (
          <Input
            {...control}
            value={value}
            placeholder={placeholderOf(term, locale)}
            onChange={(_, data) => set(data.value)}
          />
        )}
        {typeof value !== "string" ? (
          <Button size="small" className={styles.button} aria-label={`Clear ${name}`} onClick={() => set("")}>
            Clear
          </Button>
        ) : (
          takesRange(term) && (
            <Button
              size="small"
              className={styles.button}
              aria-label={`Use selection for ${name}`}
              onClick={fromCells}
            >
              Use selection
            </Button>
          )
        )}
      </div>
    </Labelled>
  );
}
