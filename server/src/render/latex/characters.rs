//! Any text in typewriter type, with only what pdfLaTeX has without packages.

use crate::render::node::SUPERSCRIPTS;

/// Letters that LaTeX reads as UTF-8 and can set in its default font encoding.
const LATIN: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                     ĀāĂăĆćČčĎďĒēĚěĞğĪīıĹĺŃńŇňŌōŒœŔŕŘřŚśŞşŠšŢţŤťŪūŮůŸŹźŽž";

/// A character that can't be set is written as its code point.
pub(crate) fn typewriter(text: &str) -> String {
    let mut out = String::from("\\texttt{");
    let mut previous = '\0';
    for character in text.chars() {
        match character {
            '#' | '%' | '&' | '_' => out.extend(['\\', character]),
            // The font has these, but their usual commands borrow them from other fonts.
            '"' | '$' | '\\' | '^' | '`' | '{' | '}' | '~' => {
                out += &format!("\\symbol{{{}}}", u32::from(character));
            }
            // A pair of these would be one ligature, or one space.
            '-' | '<' | '>' | ',' | '\'' | ' ' if character == previous => {
                out.extend(['{', '}', character]);
            }
            ' '..='~' => out.push(character),
            '−' | '–' => out.push('-'),
            '∗' => out.push('*'),
            _ if let Some(digit) = SUPERSCRIPTS.iter().position(|&it| it == character) => {
                out += &format!("\\textsuperscript{{{digit}}}");
            }
            '′' | '’' => out.push('\''),
            _ if character.is_whitespace() => out.push(' '),
            _ if LATIN.contains(character) => out.push(character),
            _ => match math_symbol(character) {
                Some(name) => out.extend(["\\ensuremath{\\", name, "}"]),
                None => out += &format!("<U+{:04X}>", u32::from(character)),
            },
        }
        previous = character;
    }
    out + "}"
}

/// About how many characters wide [`typewriter`] sets the text.
pub(crate) fn set_width(text: &str) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    let is_known = |character: char| {
        character.is_ascii()
            || LATIN.contains(character)
            || SUPERSCRIPTS.contains(&character)
            || math_symbol(character).is_some()
    };
    text.chars().map(|character| if is_known(character) { 1 } else { "<U+0000>".len() }).sum()
}

fn math_symbol(character: char) -> Option<&'static str> {
    const CHARACTERS: &str = "←→≤≥≠¬∧∨×·∞∅⊥αβγδεζηθικλμµνξπρςστυφϕχψωΓΔΘΛΞΠΣΥΦΨΩ";
    const NAMES: &str = "leftarrow rightarrow leq geq neq neg wedge vee times cdot infty emptyset bot \
        alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu mu nu xi pi rho \
        varsigma sigma tau upsilon varphi phi chi psi omega \
        Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega";
    NAMES.split(' ').nth(CHARACTERS.chars().position(|known| known == character)?)
}
