import { anchorOf, type Metadata } from "./metadata";
import { referenceOf } from "./reference";

const STYLE = `
  :root { color-scheme: light dark; }
  body { max-width: 62rem; margin: 0 auto; padding: 1rem; font: 15px/1.5 "Segoe UI", system-ui, sans-serif; }
  h3 { margin-top: 2.5rem; }
  table { width: 100%; margin: 1rem 0; border-collapse: collapse; }
  th, td { padding: 0.25rem 0.75rem 0.25rem 0; border-bottom: 1px solid #8886; text-align: left; vertical-align: top; }
  td:first-child { width: 14rem; }`;

/** The reference as a page of the site, where each function's help link leads. */
export async function helpPage(metadata: Metadata): Promise<string> {
  const { Marked } = await import("marked");
  const marked = new Marked({
    renderer: { heading: ({ text, depth }) => `<h${depth} id="${anchorOf(text)}">${text}</h${depth}>\n` },
  });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>UL reference</title>
<link rel="icon" href="assets/icon-32.png">
<style>${STYLE}</style>
</head>
<body><main>${await marked.parse(referenceOf(metadata))}</main></body>
</html>
`;
}
