import { button, element } from "@while-ls/common/dom";

/**
 * Shows `content` until the user leaves it. Gives whether that was by the button `action`, which
 * Enter presses too, and which needs the content's fields to be valid.
 */
export function showDialog(
  title: string,
  content: Node[],
  action?: HTMLButtonElement,
): Promise<boolean> {
  const close = button(action ? "Cancel" : "Close", "", () => dialog.close());
  const form = element(
    "form",
    {},
    element("h2", {}, title),
    ...content,
    element("footer", {}, ...(action ? [action] : []), close),
  );
  const dialog = element("dialog", { "aria-label": title }, form);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    dialog.close("done");
  });
  document.body.appendChild(dialog).showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "done");
    });
  });
}

export function actionButton(text: string): HTMLButtonElement {
  return element("button", { class: "primary" }, text);
}

export function field(label: string, control: HTMLElement): HTMLElement {
  return element("label", {}, element("span", {}, label), control);
}
