import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { EXAMPLES } from "../../examples";
import { useAction, useLayout } from "../controls";
import { useHost } from "../host";
import { insertSheet } from "../workbook";

export function ExamplesView(): ReactElement {
  const layout = useLayout();
  const { workbook } = useHost();
  const [notice, act] = useAction();
  return (
    <div className={layout.stack}>
      <p className={layout.quiet}>Each example is added as a new sheet with live formulas.</p>
      {EXAMPLES.map(({ sheet, summary }) => (
        <div
          key={sheet.name}
          style={{ display: "flex", gap: 8, alignItems: "center", justifyContent: "space-between" }}
        >
          <div>
            <strong>{sheet.name}</strong>
            <p className={layout.quiet}>{summary}</p>
          </div>
          <Button
            size="small"
            aria-label={`Add ${sheet.name}`}
            onClick={() => act(async () => insertSheet(workbook, sheet))}
          >
            Add
          </Button>
        </div>
      ))}
      {notice}
    </div>
  );
}
