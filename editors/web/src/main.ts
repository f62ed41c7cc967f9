// The playground: one program, its editor and its panel.
import { formatDocument } from "@codemirror/lsp-client";
import { button, element, showText } from "@while-ls/common/dom";
import { messageOf } from "@while-ls/common/errors";
import { describeOutcome } from "@while-ls/common/run";
import { Dataflow, download } from "./dataflow";
import { insertBlanks } from "./dialogs/exercise";
import { askForInputs } from "./dialogs/inputs";
import { chooseProgram, example } from "./dialogs/open";
import { optimize } from "./dialogs/optimize";
import { showSettings } from "./dialogs/settings";
import { share } from "./dialogs/share";
import { Editor } from "./editor/editor";
import { Library } from "./library";
import { fromFragment } from "./link";
import type { Program } from "./program";
import { themeButton } from "./theme";

const FIRST_EXAMPLE = "available.while";

const library = new Library();
let program = library.restore() ?? example(FIRST_EXAMPLE);

const message = element("p", { role: "alert" });
const banner = element("div", { id: "message", hidden: "" }, message);
banner.append(button("×", "Dismiss", () => (banner.hidden = true)));
const output = element("pre", { id: "output", role: "log", "aria-label": "Output", tabindex: 0 });

const editor = new Editor({
  onEdit() {
    change({ text: editor.view.state.doc.toString() });
    dataflow.feed.refresh();
  },
  onCursor: () => dataflow.feed.showCursor(),
});
const dataflow = new Dataflow({
  onView({ analysis, kind }) {
    if (analysis !== program.analysis || kind !== program.kind) change({ analysis, kind });
  },
  attempt,
});

document.body.append(
  element(
    "header",
    {},
    element("h1", {}, "WHILE playground"),
    command("Open", "Open an example, or a program of yours", () =>
      chooseProgram(library.entries(), (chosen, key) => {
        forgetLink();
        open(library.select(chosen, key));
      }),
    ),
    command("Run", "Run the program (Ctrl+Enter)", run),
    command("Optimize", "Show the optimized program as a diff", () => optimize(editor)),
    command("Exercise", "Insert a blank for each set, to fill in yourself", () =>
      insertBlanks(editor, program.analysis),
    ),
    command("Format", "Format the program", () => formatDocument(editor.view)),
    command("Share", "Make a link to this program", () => share(program)),
    command("Download", "Save the program as a file", () =>
      download({ name: `program.${program.language}`, content: program.text }),
    ),
    command("Settings", "Settings and keys", () => showSettings(program, configure)),
    themeButton(),
  ),
  banner,
  element(
    "main",
    {},
    element(
      "section",
      { id: "source", "aria-label": "Source" },
      editor.view.dom,
      editor.fixes,
      editor.findings,
      output,
    ),
    dataflow.element,
  ),
);
editor.view.dom.addEventListener("keydown", runOnShortcut, { capture: true });
window.addEventListener("hashchange", () => attempt(openLink));
attempt(() =>
  editor.ready.catch((error: unknown) => {
    throw new Error(`The analyzer could not start: ${messageOf(error)}`);
  }),
);
attempt(() => openLink().finally(() => editor.uri || open(program)));

function open(next: Program): void {
  program = next;
  banner.hidden = banner.hidden || editor.uri !== "";
  showText(output, undefined);
  editor.open(program);
  dataflow.follow(editor, { analysis: program.analysis, kind: program.kind });
}

async function openLink(): Promise<void> {
  if (location.hash.length > 1) open(library.select(await fromFragment(location.hash.slice(1))));
}

/** The address no longer describes the page, and a reload must not bring its program back. */
function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function change(part: Partial<Program>): void {
  program = { ...program, ...part };
  forgetLink();
  try {
    library.save(program, part.text !== undefined);
  } catch (error) {
    tell(`This browser can't keep the program, so download or share it. ${messageOf(error)}`);
  }
}

function configure(part: Partial<Program>): void {
  change(part);
  if (part.language) open(program);
  else editor.configure(program);
  dataflow.feed.refresh();
}

async function run(): Promise<void> {
  const parameters = await askForInputs(editor.ask);
  if (!parameters) return;
  showText(output, "Running…");
  showText(
    output,
    await editor.ask("run", parameters).then((it) => describeOutcome(it).join("\n"), messageOf),
  );
  output.scrollTop = output.scrollHeight;
}

function runOnShortcut(event: KeyboardEvent): void {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  attempt(run);
}

function command(text: string, title: string, action: () => unknown): HTMLElement {
  return button(text, title, () => {
    banner.hidden = true;
    attempt(action);
  });
}

function attempt(action: () => unknown): void {
  new Promise((resolve) => resolve(action())).catch((error: unknown) => tell(messageOf(error)));
}

function tell(text: string): void {
  message.textContent = text;
  banner.hidden = false;
}
