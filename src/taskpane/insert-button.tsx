import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useAction } from "./controls";
import { useHost } from "./host";
import type { Kept } from "./kept";
import { insertFor, type Insertion } from "./sheets/inputs";

interface InsertButtonProps {
  kept: Kept;
  make: Insertion;
  /** The sheet gets all the terms, and later sheets follow it. */
  isNewHome?: boolean;
  disabled?: boolean;
  children: string;
}

export function InsertButton({
  kept: { draft, setDraft },
  make,
  isNewHome,
  disabled,
  children,
}: InsertButtonProps): ReactElement {
  const { workbook } = useHost();
  const [notice, act] = useAction();
  const insert = async (): Promise<string> => {
    const [said, linked] = await insertFor(workbook, isNewHome ? { ...draft, homes: [] } : draft, make);
    setDraft(linked, draft);
    return said;
  };
  return (
    <>
      <Button appearance="primary" disabledFocusable={disabled} onClick={() => act(insert)}>
        {children}
      </Button>
      {notice}
    </>
  );
}
