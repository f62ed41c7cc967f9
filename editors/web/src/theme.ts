import { button } from "@while-ls/common/dom";

const KEY = "while-ls.v1.theme";

/** Switches between light and dark. Until it is pressed, the page follows the system. */
export function themeButton(): HTMLElement {
  const { style } = document.documentElement;
  try {
    style.colorScheme = localStorage.getItem(KEY) ?? "";
  } catch {
    // A browser that forbids storage forgets the choice.
  }
  return button("◐", "Switch between light and dark", () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    style.colorScheme = (style.colorScheme || system) === "dark" ? "light" : "dark";
    try {
      localStorage.setItem(KEY, style.colorScheme);
    } catch {
      // As above.
    }
  });
}
