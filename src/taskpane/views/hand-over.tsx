import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useAction, useLayout } from "../controls";
import { useHost } from "../host";
import { handOver } from "../sheets/hand-over";

export function HandOverView(): ReactElement {
  const layout = useLayout();
  const { workbook } = useHost();
  const [notice, act] = useAction();
  return (
    <div className={layout.stack}>
      <p className={layout.text}>
        A colleague without UL sees #NAME? once a UL formula recalculates. Handing over adds two sheets that
        anyone can read:
      </p>
      <ul className={layout.text} style={{ paddingLeft: 20, listStyle: "disc" }}>
        <li>a copy of the current sheet, with values in place of formulas;</li>
        <li>a list of its UL formulas with their cells, the engine version and the date.</li>
      </ul>
      <p className={layout.quiet}>The original is not changed. Charts are not copied.</p>
      <Button appearance="primary" onClick={() => act(() => handOver(workbook))}>
        Hand over the current sheet
      </Button>
      {notice}
    </div>
  );
}
