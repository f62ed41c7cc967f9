// The files that the panel saves. The server writes them, as the command line would.
import type { Analysis, Ask, GraphKind } from "../protocol";

export const EXPORTS = {
  svg: "Graph as SVG",
  tikz: "Graph as TikZ",
  dot: "Graph as DOT",
  mermaid: "Graph as Mermaid",
  latex: "Table as LaTeX",
  markdown: "Table as Markdown",
  text: "Table as text",
} as const;

export type Export = keyof typeof EXPORTS;

const EXTENSIONS: Record<Export, string> = {
  svg: "svg",
  tikz: "tex",
  dot: "dot",
  mermaid: "mmd",
  latex: "tex",
  markdown: "md",
  text: "txt",
};

export interface File {
  name: string;
  content: string;
}

export async function exportFile(
  ask: Ask,
  programName: string,
  { analysis, kind }: { analysis: Analysis; kind: GraphKind },
  format: Export,
): Promise<File> {
  const isTable = format === "latex" || format === "markdown" || format === "text";
  const { content } = isTable
    ? await ask("analyze", { analysis, format })
    : await ask("graph", { kind, format, analysis: kind === "cfg" ? analysis : undefined });
  const subject = isTable ? analysis : kind === "cfg" ? `${analysis}-graph` : kind;
  const name = `${programName.replace(/\.\w+$/, "")}-${subject}.${EXTENSIONS[format]}`;
  return { name, content: content as string };
}
