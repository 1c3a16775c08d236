//! The results of grading as text, JSON, CSV, JUnit XML and HTML.

pub mod differential;
pub mod gradebook;
pub mod gradebook_pages;
pub mod test_results;
