//! Why a request is not carried out.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use mortise_model::{Diagnostic, Diagnostics};
use mortise_suite::Failure;
use serde_json::json;

pub(crate) type Answer<T = serde_json::Value> = Result<T, Refusal>;

#[derive(Clone, Debug)]
pub(crate) struct Refusal {
    pub(crate) status: StatusCode,
    pub(crate) reasons: Vec<String>,
    /// Whether time ran out, which says nothing of the answer.
    is_unknown: bool,
}

impl Refusal {
    pub(crate) fn new(status: StatusCode, reason: impl Into<String>) -> Self {
        Self::because(status, vec![reason.into()])
    }

    pub(crate) fn because(status: StatusCode, reasons: Vec<String>) -> Self {
        Self { status, reasons, is_unknown: false }
    }

    pub(crate) fn invalid(reason: impl Into<String>) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, reason)
    }
}

impl From<Diagnostics> for Refusal {
    fn from(faults: Diagnostics) -> Self {
        Self::because(StatusCode::UNPROCESSABLE_ENTITY, faults.iter().map(ToString::to_string).collect())
    }
}

impl From<Diagnostic> for Refusal {
    fn from(fault: Diagnostic) -> Self {
        Self::invalid(fault.to_string())
    }
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Self {
        Self { is_unknown: failure == Failure::Interrupted, ..Diagnostics::from(failure).into() }
    }
}

impl From<std::io::Error> for Refusal {
    fn from(error: std::io::Error) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, format!("the server cannot keep its files: {error}"))
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let body = json!({"ok": false, "unknown": self.is_unknown, "reasons": self.reasons});
        (self.status, axum::Json(body)).into_response()
    }
}
