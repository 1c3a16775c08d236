//! Today's other ways to write what Wirth has. They have no names, and are always on in the default profile.

pub mod file_arguments;
pub mod heading;
