import { DEVELOPMENT_ADDRESS } from "../cli/site";

export interface FunctionMetadata {
  id: string;
  description: string;
  helpUrl?: string;
  parameters: { name: string; description: string; optional?: boolean; repeating?: boolean }[];
  options?: { stream?: boolean };
}

export interface Metadata {
  allowErrorForDataTypeAny?: boolean;
  functions: FunctionMetadata[];
}

/** The id of a heading, as GitHub makes it, so that the same links work in the repository and on the site. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\w\s-]/g, "")
    .replace(/\s/g, "-");
}

/** Adds what the generator never writes. */
export function completeMetadata({ functions, ...rest }: Metadata): Metadata {
  const ids = functions.map(({ id }) => id);
  const twice = ids.find((id, index) => ids.indexOf(id) !== index);
  if (twice) throw new Error(`Two functions have the id ${twice}.`);
  return {
    ...rest,
    // Lets error cells reach the functions, which confine them to their own results.
    allowErrorForDataTypeAny: true,
    functions: functions.map((entry) => ({
      ...entry,
      helpUrl: `${DEVELOPMENT_ADDRESS}help.html#${anchorOf(`UL.${entry.id}`)}`,
    })),
  };
}
