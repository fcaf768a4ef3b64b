//! The page's files, which are part of the program.

use axum::http::{StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};

use crate::refusal::Refusal;

macro_rules! page {
    ($($name:literal)*) => {
        &[$(($name, include_str!(concat!("../page/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = page!(
    "index.html" "style.css" "icon.svg" "api.js" "building.js" "camera.js" "change.js" "configurator.js" "controls.js"
    "dialogs.js" "dom.js" "domain.js" "files.js" "form.js" "inspector.js" "link.js" "main.js" "scene.js" "schedule.js"
    "summary.js" "viewer.js" "workspace.js"
);

pub(crate) async fn file(uri: Uri) -> Response {
    let wanted = Some(uri.path().trim_start_matches('/')).filter(|name| !name.is_empty()).unwrap_or("index.html");
    let Some((name, content)) = FILES.iter().find(|(name, _)| *name == wanted) else {
        return Refusal::new(StatusCode::NOT_FOUND, "there is no such route").into_response();
    };
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    ([(header::CONTENT_TYPE, kind)], *content).into_response()
}
