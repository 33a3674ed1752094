import { Button, Field as Labelled, Input, makeStyles, Select, tokens } from "@fluentui/react-components";
import { useId, useState, type ReactElement } from "react";
import { messageOf } from "../../engine/errors";
import { quoteRange } from "../../terms/cells";
import { takesRange, type Term } from "../../terms/term";
import { useLayout } from "../controls";
import { fieldDescription, fieldName, fieldValue, typedText, type Field } from "../draft";
import { useHost } from "../host";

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

function placeholderOf(term: Term): string {
  if (term.required) return "required";
  if (term.default !== undefined)
    return `default: ${typedText(term, term.default as number | string | boolean)}`;
  return term.derivedDefault ? `default: ${term.derivedDefault}` : "none";
}

export function TermField({ term, field, error, onChange }: TermFieldProps): ReactElement {
  const [styles, layout] = [useStyles(), useLayout()];
  const { workbook } = useHost();
  const [trouble, setTrouble] = useState<string>();
  const id = useId();
  const name = fieldName(term.name, field);
  const options = optionsOf(term);
  const { value } = field;
  const set = (changed: Field["value"]): void => {
    setTrouble(undefined);
    onChange({ ...field, value: changed });
  };
  const fromCells = (): void => {
    workbook.readSelection().then(
      (cells) => set(fieldValue(term, cells)),
      (thrown: unknown) => setTrouble(messageOf(thrown)),
    );
  };
  const control = { id, className: `${styles.control} ${layout.shrinking}` };

  return (
    <Labelled
      size="small"
      label={{ children: name, htmlFor: id, weight: "semibold" }}
      hint={fieldDescription(term, field)}
      validationMessage={trouble ?? error}
    >
      <div className={styles.row}>
        {typeof value !== "string" ? (
          <Input {...control} readOnly value={quoteRange(value)} />
        ) : options ? (
          <Select {...control} value={value} onChange={(_, data) => set(data.value)}>
            {[...new Set(["", ...options, value])].map((option) => (
              <option key={option} value={option}>
                {option || placeholderOf(term)}
              </option>
            ))}
          </Select>
        ) : (
          <Input
            {...control}
            value={value}
            placeholder={placeholderOf(term)}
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
