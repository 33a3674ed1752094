import { Button, Spinner } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import { checkWorkbook } from "../../check/check-workbook";
import { listOf } from "../../terms/names";
import { Notice, useAction, useLayout } from "../controls";
import { samplesLeft, termsOf, type Draft } from "../draft";
import { useHost } from "../host";
import { loadDraft } from "../load";
import { handOver } from "../sheets/hand-over";

function Check({ draft }: { draft: Draft }): ReactElement {
  const layout = useLayout();
  const { workbook, runner } = useHost();
  const [notice, act] = useAction();
  const [isBusy, setBusy] = useState(false);
  const [warning, setWarning] = useState("");
  const check = (contract: () => Draft | Promise<Draft>): void =>
    act(async () => {
      setBusy(true);
      setWarning("");
      try {
        const checked = await contract();
        const { bytes, notes, differing } = await checkWorkbook(termsOf(checked), (request) =>
          runner.call(request),
        );
        const samples = samplesLeft(checked);
        setWarning(
          (differing.length > 0 ? `Not within the allowance: ${listOf(differing, "and")}. ` : "") +
            (samples.length > 0 ? `Still the sample's: ${samples.join(", ")}.` : ""),
        );
        const { name } = checked.model;
        return `Made the check of this ${name} contract. ${await workbook.deliver(`${name} check.xlsx`, bytes)} ${notes[0]}`;
      } finally {
        setBusy(false);
      }
    });
  return (
    <>
      <strong>A check workbook</strong>
      <p className={layout.text}>
        One contract rebuilt in Excel's own formulas, beside UL's figures. A reviewer can trace it and change
        it, with no add-in.
      </p>
      <Button appearance="primary" disabledFocusable={isBusy} onClick={() => check(() => draft)}>
        Check the contract under Price
      </Button>
      <Button disabledFocusable={isBusy} onClick={() => check(() => loadDraft(workbook, draft.model))}>
        Check the selected term sheet
      </Button>
      {isBusy && <Spinner size="small" label="Building the workbook" />}
      {notice}
      {warning && <Notice intent="warning">{warning}</Notice>}
    </>
  );
}

export function HandOverView({ draft }: { draft: Draft }): ReactElement {
  const layout = useLayout();
  const { workbook } = useHost();
  const [notice, act] = useAction();
  return (
    <div className={layout.stack}>
      <Check draft={draft} />
      <strong>A frozen copy</strong>
      <p className={layout.text}>
        A colleague without UL sees #NAME? once a UL formula recalculates. This adds a copy of the current
        sheet with values in place of those formulas, and a list of them. Your other formulas stay live.
      </p>
      <p className={layout.quiet}>The original is not changed. Charts are not copied.</p>
      <Button onClick={() => act(() => handOver(workbook))}>Hand over the current sheet</Button>
      {notice}
    </div>
  );
}
