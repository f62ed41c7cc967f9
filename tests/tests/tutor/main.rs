//! Exercises: their sheets, the marks for them, and the reasons given.

mod marking;
mod reasons;
mod sheet;
mod sheets;
