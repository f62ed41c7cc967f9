type Attributes = Record<string, string | number>;

/** An element with these attributes and children. Strings among them stay text. */
export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  return fill(document.createElement(name), attributes, children);
}

export function svgElement<Name extends keyof SVGElementTagNameMap>(
  name: Name,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): SVGElementTagNameMap[Name] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);
}

export function button(text: string, title: string, onClick: () => void): HTMLButtonElement {
  const result = element("button", { type: "button", title }, text);
  // A symbol says nothing to a screen reader.
  if (text.length === 1) result.ariaLabel = title;
  result.addEventListener("click", () => result.ariaDisabled !== "true" && onClick());
  return result;
}

export function select<Value extends string>(
  label: string,
  choices: Record<Value, string>,
  onChange: (value: Value) => void,
): HTMLSelectElement {
  const options = Object.entries<string>(choices).map(([value, text]) =>
    element("option", { value }, text),
  );
  const result = element("select", { "aria-label": label, title: label }, ...options);
  result.addEventListener("change", () => onChange(result.value as Value));
  return result;
}

/** A list of actions, which shows its `label` again once one is chosen. */
export function menu<Value extends string>(
  label: string,
  choices: Record<Value, string>,
  onChoose: (value: Value) => void,
): HTMLSelectElement {
  const result = select(label, choices, (value) => {
    result.value = "";
    onChoose(value);
  });
  result.classList.add("menu");
  result.prepend(element("option", { value: "", hidden: "" }, label));
  result.value = "";
  return result;
}

/** The server writes code between backticks. */
export function withCode(text: string): (Node | string)[] {
  return text
    .split(/`([^`]*)`/)
    .map((part, index) => (index % 2 ? element("code", {}, part) : part));
}

/** Shows `text` in `target`, or hides it if there is none. */
export function showText(target: HTMLElement, text: string | undefined): void {
  target.textContent = text ?? "";
  target.hidden = text === undefined;
}

function fill<T extends Element>(
  target: T,
  attributes: Attributes,
  children: (Node | string)[],
): T {
  for (const [key, value] of Object.entries(attributes)) target.setAttribute(key, String(value));
  target.append(...children);
  return target;
}
