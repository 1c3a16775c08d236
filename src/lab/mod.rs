//! The lab bench: `api` computes the responses, `server` carries them over HTTP, and `assets/` is the page.

mod api;
mod server;

pub use self::server::Server;
