//! Values that are chosen by name.

use serde_json::Value;

/// The value that a JSON string names. An error continues a sentence about the value's place.
pub(crate) fn choose<T: Copy>(
    value: &Value,
    all: &[T],
    name: impl Fn(T) -> &'static str,
) -> Result<T, String> {
    all.iter().copied().find(|&choice| value == name(choice)).ok_or_else(|| {
        let names: Vec<&str> = all.iter().map(|&choice| name(choice)).collect();
        not(value, &format!("one of {}", names.join(", ")))
    })
}

pub(super) fn not(value: &Value, expected: &str) -> String {
    format!("has {value}, but expected {expected}")
}
