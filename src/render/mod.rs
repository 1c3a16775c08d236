//! Building blocks for reports: terminal text and the HTML page skeleton.

pub mod html;
pub mod text;
