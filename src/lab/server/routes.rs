//! Routing HTTP requests to the API and to the embedded assets.

use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{CONTENT_TYPE, HOST, HeaderName, HeaderValue, ORIGIN};
use hyper::{HeaderMap, Method, Request, Response, StatusCode};
use include_dir::{Dir, include_dir};
use tokio::sync::Semaphore;

use crate::config::Course;
use crate::lab::api::{self, ApiError};
use crate::manual;
use crate::render::html::{GRAMMAR_STYLE, THEME};
use crate::report::manual::page;

const MAX_BODY_BYTES: usize = 1 << 20;
const BODY_TIMEOUT: Duration = Duration::from_secs(10);
const MAX_CONCURRENT_REQUESTS: usize = 64;

const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const JAVASCRIPT: &str = "text/javascript; charset=utf-8";
const PLAIN: &str = "text/plain; charset=utf-8";
const PNG: &str = "image/png";
const JSON: &str = "application/json";

static ASSETS: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/src/lab/assets");

const SECURITY_HEADERS: [(&str, &str); 3] = [
    (
        "content-security-policy",
        "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("cache-control", "no-store"),
];

/// A status code, and a message for the user.
struct HttpError(StatusCode, String);

impl From<ApiError> for HttpError {
    fn from(error: ApiError) -> HttpError {
        match error {
            ApiError::UnknownRoute => HttpError(StatusCode::NOT_FOUND, "there is no such page".to_owned()),
            ApiError::MalformedRequest(message) => HttpError(StatusCode::BAD_REQUEST, message),
            ApiError::InvalidInput(message) => HttpError(StatusCode::UNPROCESSABLE_ENTITY, message),
        }
    }
}

/// A content type and a body.
type RouteResult = Result<(&'static str, Bytes), HttpError>;

pub struct Router {
    port: u16,
    course: Arc<Course>,
    permits: Arc<Semaphore>,
}

impl Router {
    pub fn new(port: u16, course: Course) -> Router {
        Router { port, course: Arc::new(course), permits: Arc::new(Semaphore::new(MAX_CONCURRENT_REQUESTS)) }
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/", self.port)
    }

    pub async fn respond(&self, request: Request<Incoming>) -> Response<Full<Bytes>> {
        let (status, content_type, content) = match self.route(request).await {
            Ok((content_type, content)) => (StatusCode::OK, content_type, content),
            Err(HttpError(status, reason)) => (status, PLAIN, reason.into()),
        };
        let mut response = Response::new(Full::from(content));
        *response.status_mut() = status;
        let security_headers = SECURITY_HEADERS.map(|(name, value)| (HeaderName::from_static(name), value));
        for (name, value) in security_headers.into_iter().chain([(CONTENT_TYPE, content_type)]) {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        response
    }

    async fn route(&self, request: Request<Incoming>) -> RouteResult {
        self.validate_origin(request.headers())?;
        let (head, body) = request.into_parts();
        let not_found = || HttpError::from(ApiError::UnknownRoute);
        match (&head.method, head.uri.path()) {
            (&Method::GET, "/api/catalog") => self.call_api("catalog", body).await,
            (&Method::GET | &Method::HEAD, path) => find_asset(path).ok_or_else(not_found),
            (&Method::POST, path) => {
                self.call_api(path.strip_prefix("/api/").ok_or_else(not_found)?, body).await
            }
            _ => Err(HttpError(StatusCode::METHOD_NOT_ALLOWED, "the lab takes only GET and POST".to_owned())),
        }
    }

    /// Validates `Host` and `Origin`: any site that the user visits can send requests here, also by DNS rebinding.
    fn validate_origin(&self, headers: &HeaderMap) -> Result<(), HttpError> {
        let values = |name: HeaderName| {
            headers.get_all(name).into_iter().map(|value| value.to_str().unwrap_or_default())
        };
        let is_local = |authority: &str| {
            let (host, port) = authority.split_once(':').unwrap_or((authority, "80"));
            (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost")) && port == self.port.to_string()
        };
        let is_own_host = values(HOST).count() == 1 && values(HOST).all(is_local);
        if is_own_host && values(ORIGIN).all(|origin| origin.strip_prefix("http://").is_some_and(is_local)) {
            return Ok(());
        }
        Err(HttpError(StatusCode::FORBIDDEN, format!("the lab answers only its own page, at {}", self.url())))
    }

    /// Each request has its own thread, so a long run blocks no other.
    async fn call_api(&self, route: &str, body: Incoming) -> RouteResult {
        let (route, body, course) = (route.to_owned(), read_body(body).await?, Arc::clone(&self.course));
        let busy = |_| HttpError(StatusCode::SERVICE_UNAVAILABLE, "the lab is busy; try again".to_owned());
        let permit = Arc::clone(&self.permits).try_acquire_owned().map_err(busy)?;
        let worker = tokio::task::spawn_blocking(move || {
            let _permit = permit;
            Ok((JSON, api::handle_request(&course, &route, &body)?.to_string().into()))
        });
        worker.await.map_err(|error| HttpError(StatusCode::INTERNAL_SERVER_ERROR, error.to_string()))?
    }
}

/// Returns an embedded file of the page or of the manual.
fn find_asset(path: &str) -> Option<(&'static str, Bytes)> {
    if let Some(path) = path.strip_prefix("/manual/") {
        let text =
            manual::PAGES.iter().find(|entry| entry.path == path).map(|entry| (HTML, page(entry).into()));
        return text.or_else(|| Some((PNG, manual::picture(path)?.into())));
    }
    let name = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let text = match name {
        "theme.css" => THEME,
        "grammar.css" => GRAMMAR_STYLE,
        _ => ASSETS.get_file(name)?.contents_utf8()?,
    };
    let (_, content_type) = [(".html", HTML), (".css", CSS), (".js", JAVASCRIPT)]
        .into_iter()
        .find(|(end, _)| name.ends_with(end))?;
    Some((content_type, text.into()))
}

async fn read_body(body: Incoming) -> Result<Bytes, HttpError> {
    let too_large = || {
        let reason = "the lab takes at most 1 MiB at a time; the command line takes more";
        HttpError(StatusCode::PAYLOAD_TOO_LARGE, reason.to_owned())
    };
    if body.size_hint().lower() > MAX_BODY_BYTES as u64 {
        return Err(too_large());
    }
    match tokio::time::timeout(BODY_TIMEOUT, Limited::new(body, MAX_BODY_BYTES).collect()).await {
        Ok(Ok(collected)) => Ok(collected.to_bytes()),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_large()),
        Ok(Err(error)) => Err(HttpError(StatusCode::BAD_REQUEST, error.to_string())),
        Err(_) => Err(HttpError(StatusCode::REQUEST_TIMEOUT, "the request did not come in time".to_owned())),
    }
}
