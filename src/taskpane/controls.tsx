// Small pieces that the views share.
import { Field, makeStyles, MessageBar, MessageBarBody, Select, tokens } from "@fluentui/react-components";
import { useState, type ReactElement, type ReactNode } from "react";
import { messageOf } from "../engine/errors";

export const useLayout = makeStyles({
  stack: { display: "flex", flexDirection: "column", gap: tokens.spacingVerticalM, minWidth: 0 },
  columns: {
    display: "grid",
    gridAutoFlow: "column",
    gridAutoColumns: "minmax(0, 1fr)",
    "& > button": { minWidth: 0 },
    gap: tokens.spacingHorizontalS,
  },
  quiet: {
    color: tokens.colorNeutralForeground3,
    margin: 0,
    fontSize: tokens.fontSizeBase200,
    lineHeight: tokens.lineHeightBase200,
    overflowWrap: "anywhere",
  },
  text: { margin: 0 },
  shrinking: { minWidth: 0, "& select, & input": { minWidth: 0, width: "100%" } },
  table: {
    width: "100%",
    borderCollapse: "collapse",
    fontVariantNumeric: "tabular-nums",
    "& th": { textAlign: "left", fontWeight: tokens.fontWeightRegular },
    "& thead th": { fontWeight: tokens.fontWeightSemibold },
    "& td, & thead th + th": { textAlign: "right" },
    "& th, & td": { padding: "1px 0", borderBottom: `1px solid ${tokens.colorNeutralStroke3}` },
  },
});

interface ChooserProps {
  label: string;
  value: string;
  options: readonly string[];
  onChange(value: string): void;
}

export function Chooser({ label, value, options, onChange }: ChooserProps): ReactElement {
  return (
    <Field label={label} size="small">
      <Select className={useLayout().shrinking} value={value} onChange={(_, data) => onChange(data.value)}>
        {options.map((option) => (
          <option key={option}>{option}</option>
        ))}
      </Select>
    </Field>
  );
}

export function Notice({
  intent,
  children,
}: {
  intent: "error" | "success" | "warning";
  children: ReactNode;
}): ReactElement {
  return (
    <MessageBar intent={intent} layout="multiline" role={intent === "success" ? "status" : "alert"}>
      <MessageBarBody style={{ overflowWrap: "anywhere", whiteSpace: "pre-line" }}>{children}</MessageBarBody>
    </MessageBar>
  );
}

/** Runs something on the workbook, and gives the notice of how it went. */
export function useAction(): [ReactNode, (action: () => Promise<string>) => void] {
  const [notice, setNotice] = useState<ReactNode>();
  return [
    notice,
    (action) => {
      setNotice(undefined);
      action().then(
        (message) => setNotice(<Notice intent="success">{message}</Notice>),
        (thrown: unknown) => setNotice(<Notice intent="error">{messageOf(thrown)}</Notice>),
      );
    },
  ];
}
