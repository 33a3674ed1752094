import { createContext, useContext } from "react";
import type { Runner } from "../jobs/runner";
import type { Workbook } from "./workbook";

export interface Host {
  workbook: Workbook;
  runner: Runner;
}

export const HostContext = createContext<Host | undefined>(undefined);

export function useHost(): Host {
  return useContext(HostContext) as Host;
}

/** The runner of the functions' script, so that the pane shares its workers and sees its jobs. */
export function functionsRunner(): Runner {
  return (globalThis as unknown as { ulRunner: Runner }).ulRunner;
}
