import * as vscode from "vscode";
import { fileName } from "../programs";
import type { Result } from "@while-ls/common/protocol";
import type { Server } from "../server";

const INTEGER = /^\s*-?\d+\s*$/;
const INTEGERS = /^[\s,]*(-?\d+([\s,]+|$))*$/;

/** Asks for a program's inputs, runs it, and prints the outcome. */
export class Runner {
  private readonly output = vscode.window.createOutputChannel("WHILE Run");
  /** The last answer to each prompt, so that running again takes only Enter. */
  private readonly answers = new Map<string, string>();

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(this.output);
  }

  async run(document: vscode.TextDocument): Promise<void> {
    const title = `Run ${fileName(document)}`;
    const wanted = await this.server.request("inputs", document, {});

    const inputs = new Map<string, string>();
    for (const name of wanted.inputs) {
      const value = await this.ask(title, `The value of ${name}`, INTEGER, "an integer");
      if (value === undefined) return;
      inputs.set(name, value);
    }
    const reads = wanted.reads
      ? await this.ask(title, "The values to read, in order", INTEGERS, "integers, such as 3 -1 4")
      : "";
    if (reads === undefined) return;

    const result = await this.server.request("run", document, {
      inputs: Object.fromEntries(inputs),
      reads: reads.match(/-?\d+/g) ?? [],
    });
    const heading = [title, ...[...inputs].map(([name, value]) => `${name}=${value}`)].join(" ");
    this.output.replace([heading, ...describe(result), ""].join("\n"));
    this.output.show(true);
  }

  private async ask(
    title: string,
    prompt: string,
    valid: RegExp,
    expected: string,
  ): Promise<string | undefined> {
    const answer = await vscode.window.showInputBox({
      title,
      prompt,
      value: this.answers.get(prompt),
      ignoreFocusOut: true,
      validateInput: (text) => (valid.test(text) ? undefined : `Enter ${expected}.`),
    });
    if (answer !== undefined) this.answers.set(prompt, answer);
    return answer?.trim();
  }
}

function describe(result: Result<"run">): string[] {
  return [
    ...result.printed,
    ...Object.entries(result.outputs).map(([name, value]) => `${name} = ${value}`),
    result.error === null
      ? `Finished. Assignments: ${result.assignments}, operations: ${result.operations}.`
      : `Stopped: ${result.error}`,
  ];
}
