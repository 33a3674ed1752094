import { Button, Link, makeStyles, tokens } from "@fluentui/react-components";
import { useMemo, useRef, useState, type ReactElement } from "react";
import { unlessRefused } from "../../engine/errors";
import { placeName } from "../../sheets/address";
import { isError } from "../../terms/cells";
import type { Model } from "../../terms/model";
import { MODELS } from "../../terms/models";
import { listOf } from "../../terms/names";
import { listed } from "../../terms/problems";
import { readModel } from "../../terms/vocabulary";
import { Chooser, Notice, useAction, useLayout } from "../controls";
import {
  contractOf,
  draftOf,
  EMPTY,
  exampleDraft,
  fairOutputs,
  fieldErrors,
  isEmpty,
  placeOf,
  REQUIRED,
  samplesLeft,
  termsOf,
  withFields,
  type Draft,
} from "../draft";
import { groupOf, GROUPS } from "../groups";
import { useHost } from "../host";
import { InsertButton } from "../insert-button";
import type { Kept } from "../kept";
import { loadDraft } from "../load";
import { pricingSheet } from "../sheets/pricing";
import { useCalls } from "../use-calls";
import { Outputs } from "./outputs";
import { TermGroup } from "./term-group";

const useStyles = makeStyles({
  // The outputs and Insert stay in sight while the form scrolls.
  foot: {
    position: "sticky",
    bottom: 0,
    gap: tokens.spacingVerticalS,
    margin: `0 calc(-1 * ${tokens.spacingHorizontalM}) calc(-1 * ${tokens.spacingVerticalM})`,
    padding: `${tokens.spacingVerticalS} ${tokens.spacingHorizontalM}`,
    backgroundColor: tokens.colorNeutralBackground2,
    borderTop: `1px solid ${tokens.colorNeutralStroke1}`,
  },
  outputs: { maxHeight: "30vh", overflowY: "auto" },
  form: { "& input, & select, & button": { scrollMarginBottom: "50vh" } },
});

const NOTHING = "nothing";
const FAIR = "fair ";

/** The terms without effect. While a field is wrong the last answer stands, so that the form does not jump under the typist. */
function useUnusedTerms(draft: Draft): string[] {
  const { model } = draft;
  const known = useRef(new Map<Model, string[]>()).current;
  const unusedIn = (some: Draft): string[] | undefined =>
    unlessRefused(() => model.unused(contractOf(some).values).map(({ name }) => name));
  known.set(model, unusedIn(draft) ?? known.get(model) ?? unusedIn(exampleDraft(model)) ?? []);
  return known.get(model) as string[];
}

function loadedText({ model, fields }: Draft): string {
  const tables = Object.entries(fields).flatMap(([name, field]) => {
    const place = placeOf(field);
    return place ? `${name} from ${placeName(place)}` : [];
  });
  return `Loaded a term sheet of ${model.name}${tables.length > 0 ? `, with ${listOf(tables, "and")}` : ""}.`;
}

/** The ways to begin a contract. Each replaces the form, so each can be undone. */
function Starts({ kept: { draft, setDraft } }: { kept: Kept }): ReactElement {
  const layout = useLayout();
  const { workbook } = useHost();
  const [notice, act] = useAction();
  const [before, setBefore] = useState<Draft>();
  const start = (fresh: Draft): void => {
    setBefore(draft);
    setDraft(fresh);
  };
  const load = async (): Promise<string> => {
    const loaded = await loadDraft(workbook, draft.model);
    start(loaded);
    return loadedText(loaded);
  };
  return (
    <>
      <div className={layout.columns}>
        <Button size="small" onClick={() => start(draftOf(draft.model, () => EMPTY))}>
          Start blank
        </Button>
        <Button size="small" onClick={() => start(exampleDraft(draft.model))}>
          Sample
        </Button>
        {before && (
          <Button size="small" onClick={() => (setDraft(before), setBefore(undefined))}>
            Undo
          </Button>
        )}
      </div>
      <Button size="small" onClick={() => act(load)}>
        Load the selected term sheet
      </Button>
      {notice}
    </>
  );
}

export function PriceView({ kept }: { kept: Kept }): ReactElement {
  const [styles, layout] = [useStyles(), useLayout()];
  const { draft, setDraft, choices, choose, chooseModel } = kept;
  const { model, fields } = draft;
  const levers = fairOutputs(draft).map((name) => name.slice(FAIR.length));
  const fair = levers.find((name) => name === choices.fair);
  const unused = useUnusedTerms(draft);
  const names = [
    ...(fair ? [FAIR + fair] : []),
    ...Object.keys(model.outputs),
    ...("paths" in fields && !unused.includes("paths") ? ["standard error of value"] : []),
  ];
  const { ranges, failure, busy } = useCalls([["VALUE", names, ...termsOf(draft)]]);
  const figures = ranges[0]?.flat() ?? [];
  // A table that ends too soon fails every output alike.
  const common = failure ?? (figures.every(isError) ? figures[0]?.message : undefined);
  const errors = useMemo(() => fieldErrors(draft, common), [draft, common]);
  const missing = [...errors.keys()].filter((name) => errors.get(name) === REQUIRED);
  const messages = [
    ...[...errors.values()].filter((message) => message !== REQUIRED),
    ...(missing.length > 0 ? [`Still to give: ${listOf(missing, "and")}.`] : []),
  ];
  const problem = messages.length > 0 ? listed(messages) : common;
  const samples = samplesLeft(draft).filter((name) => !unused.includes(name));
  const offered = Object.values(model.terms).filter(
    ({ name, incidental, later }) =>
      !((incidental || later) && unused.includes(name) && isEmpty(fields[name])),
  );

  return (
    <div className={layout.stack}>
      <Chooser
        label="Model"
        value={model.name}
        options={MODELS.map(({ name }) => name)}
        onChange={(name) => chooseModel(readModel(name))}
      />
      <p className={layout.quiet}>{model.summary}</p>
      <Starts kept={kept} />
      {levers.length > 0 && (
        <Chooser
          label="Also find the fair value of"
          value={fair ?? NOTHING}
          options={[NOTHING, ...levers]}
          onChange={(name) => choose({ fair: name })}
        />
      )}

      <div key={model.name} className={`${layout.stack} ${styles.form}`}>
        {GROUPS.map((group) => {
          const terms = offered.filter(({ name }) => groupOf(name) === group);
          return (
            terms.length > 0 && (
              <TermGroup key={group} group={group} terms={terms} kept={kept} errors={errors} />
            )
          );
        })}
      </div>

      <div className={`${layout.stack} ${styles.foot}`}>
        <section aria-label="Outputs" aria-busy={busy} tabIndex={0} className={styles.outputs}>
          {samples.length > 0 && (
            <p className={layout.quiet}>
              <strong>Still the sample's:</strong> {samples.join(", ")}.{" "}
              <Link
                inline
                style={{ fontSize: "inherit" }}
                onClick={() =>
                  setDraft(withFields(draft, Object.fromEntries(samples.map((name) => [name, EMPTY]))))
                }
              >
                Clear these
              </Link>
            </p>
          )}
          {problem ? (
            <Notice intent="error">{problem}</Notice>
          ) : (
            <Outputs model={model} names={names} figures={figures} />
          )}
        </section>
        <InsertButton
          kept={kept}
          isNewHome
          disabled={problem !== undefined}
          make={(latest) => pricingSheet(latest, names)}
        >
          Insert on a new sheet
        </InsertButton>
      </div>
    </div>
  );
}
