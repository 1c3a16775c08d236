//! Accepting connections, with limits and timeouts so that an idle client cannot block the server.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinHandle;
use tokio::time::{sleep, timeout};

use super::routes::Router;

/// Some systems allow a process only 256 descriptors.
const MAX_CONNECTIONS: usize = 128;
const MAX_HEADER_BYTES: usize = 64 << 10;
const HEADER_TIMEOUT: Duration = Duration::from_secs(10);
/// This also closes a connection whose client does not read the response.
const CONNECTION_TIMEOUT: Duration = Duration::from_secs(120);
const LINGER_TIMEOUT: Duration = Duration::from_secs(2);

struct Connection {
    task: JoinHandle<()>,
    /// Whether a request is being processed.
    is_busy: Arc<AtomicBool>,
}

pub async fn accept_connections(listener: TcpListener, router: Router) {
    const RETRY_DELAY: Duration = Duration::from_millis(5);
    let (router, mut connections) = (Arc::new(router), Vec::<Connection>::new());
    loop {
        let accepted = listener.accept().await;
        connections.retain(|connection| !connection.task.is_finished());
        // Accepting fails when the file descriptors are exhausted, which also calls for closing a connection.
        if accepted.is_err() || connections.len() >= MAX_CONNECTIONS {
            close_oldest(&mut connections).await;
        }
        let Ok((stream, _)) = accepted else {
            sleep(RETRY_DELAY).await;
            continue;
        };
        let is_busy = Arc::new(AtomicBool::new(false));
        connections.push(Connection {
            task: tokio::spawn(serve_connection(stream, Arc::clone(&router), Arc::clone(&is_busy))),
            is_busy,
        });
    }
}

/// Closes the oldest idle connection, or the oldest of all if none is idle.
async fn close_oldest(connections: &mut Vec<Connection>) {
    let idle = connections.iter().position(|connection| !connection.is_busy.load(Ordering::Relaxed));
    if !connections.is_empty() {
        let Connection { task, .. } = connections.remove(idle.unwrap_or(0));
        task.abort();
        _ = task.await;
    }
}

/// Serves one request. Browsers routinely abandon connections, so no I/O error is reported.
async fn serve_connection(mut stream: TcpStream, router: Arc<Router>, is_busy: Arc<AtomicBool>) {
    let respond = service_fn(|request| async {
        is_busy.store(true, Ordering::Relaxed);
        let response = router.respond(request).await;
        is_busy.store(false, Ordering::Relaxed);
        Ok::<_, Infallible>(response)
    });
    let mut http = http1::Builder::new();
    http.keep_alive(false).half_close(true).title_case_headers(true);
    http.max_header_size(MAX_HEADER_BYTES).timer(TokioTimer::new()).header_read_timeout(HEADER_TIMEOUT);
    _ = timeout(CONNECTION_TIMEOUT, http.serve_connection(TokioIo::new(&mut stream), respond)).await;
    // Closing while a rejected body is still arriving would reset the connection, and lose the error response.
    _ = timeout(LINGER_TIMEOUT, tokio::io::copy(&mut stream, &mut tokio::io::sink())).await;
}
