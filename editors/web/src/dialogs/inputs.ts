import { element } from "@while-ls/common/dom";
import type { Ask, RunParameters } from "@while-ls/common/protocol";
import { questionsFor, runParameters } from "@while-ls/common/run";
import { actionButton, field, showDialog } from "./dialog";

/** The last answer to each prompt, so that running again takes only Enter. */
const answers = new Map<string, string>();

/** Asks for what a run needs, if anything. Gives nothing if the user gives up. */
export async function askForInputs(ask: Ask): Promise<RunParameters | undefined> {
  const fields = questionsFor(await ask("inputs", {})).map((question) => {
    const input = element("input", { autocomplete: "off", spellcheck: "false" });
    input.value = answers.get(question.prompt) ?? "";
    const check = (): void =>
      input.setCustomValidity(question.valid.test(input.value) ? "" : question.advice);
    input.addEventListener("input", check);
    input.addEventListener("focus", () => input.select());
    check();
    return { question, input };
  });
  const content = fields.map(({ question, input }) => field(question.prompt, input));
  if (fields.length > 0 && !(await showDialog("Inputs", content, actionButton("Run")))) return;
  for (const { question, input } of fields) answers.set(question.prompt, input.value);
  return runParameters(fields.map(({ question, input }) => [question, input.value]));
}
