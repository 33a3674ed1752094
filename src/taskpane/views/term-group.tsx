import { Button, makeStyles, tokens } from "@fluentui/react-components";
import { useRef, useState, type ReactElement } from "react";
import type { Term } from "../../terms/term";
import { useLayout } from "../controls";
import { isEmpty, withFields } from "../draft";
import type { Group } from "../groups";
import type { Kept } from "../kept";
import { TermField } from "./term-field";

const useStyles = makeStyles({
  heading: {
    margin: 0,
    fontSize: tokens.fontSizeBase300,
    fontWeight: tokens.fontWeightSemibold,
    color: tokens.colorBrandForeground1,
    borderBottom: `1px solid ${tokens.colorNeutralStroke2}`,
  },
});

interface TermGroupProps {
  group: Group;
  terms: Term[];
  kept: Kept;
  errors: Map<string, string>;
}

/** The fields that matter to this contract, and behind a button those at their default. */
export function TermGroup({ group, terms, kept: { draft, setDraft }, errors }: TermGroupProps): ReactElement {
  const [styles, layout] = [useStyles(), useLayout()];
  const [isOpen, setOpen] = useState(false);
  // A field that the user is emptying must not vanish under the cursor.
  const last = useRef<string>(undefined);
  const isFolded = ({ name, required, example }: Term): boolean =>
    isEmpty(draft.fields[name]) &&
    !required &&
    example === undefined &&
    !errors.has(name) &&
    name !== last.current;
  const folded = terms.filter(isFolded).length;
  return (
    <section aria-label={group} className={layout.stack}>
      <h2 className={styles.heading}>{group}</h2>
      {terms
        .filter((term) => isOpen || !isFolded(term))
        .map((term) => (
          <TermField
            key={term.name}
            term={term}
            field={draft.fields[term.name]}
            error={errors.get(term.name)}
            onChange={(field) => {
              last.current = term.name;
              setDraft(withFields(draft, { [term.name]: field }));
            }}
          />
        ))}
      {folded > 0 && (
        <Button size="small" appearance="subtle" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? "Hide" : "Show"} {folded} at {folded === 1 ? "its" : "their"} default
        </Button>
      )}
    </section>
  );
}
