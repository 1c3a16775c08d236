//! The HTTP server. It listens on the loopback interface only, and accesses no files.

mod connections;
mod routes;

use std::io;
use std::net::{Ipv4Addr, TcpListener};

use self::routes::Router;
use crate::config::Course;

pub struct Server {
    listener: TcpListener,
    router: Router,
}

impl Server {
    pub fn bind(port: u16, course: Course) -> io::Result<Server> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        Ok(Server { router: Router::new(listener.local_addr()?.port(), course), listener })
    }

    pub fn url(&self) -> String {
        self.router.url()
    }

    /// Serves until the process exits. One thread polls all connections, so an idle one is nearly free.
    pub fn serve(self) -> io::Result<()> {
        self.listener.set_nonblocking(true)?;
        tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
            connections::accept_connections(tokio::net::TcpListener::from_std(self.listener)?, self.router)
                .await;
            Ok(())
        })
    }
}
