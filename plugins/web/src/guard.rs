//! Who may ask, and what a browser may do with the answers.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use mortise_model::Diagnostic;
use sha2::{Digest, Sha256};

use crate::refusal::{Answer, Refusal};

const LEAST_TOKEN_LENGTH: usize = 16;
const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' blob:; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("cache-control", "no-store"),
];

#[derive(Clone)]
pub(crate) struct Guard {
    token: Option<Arc<str>>,
}

/// 128 random bits in hexadecimal.
pub(crate) fn secret() -> Result<String, Diagnostic> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|error| Diagnostic::new(format!("the system has no randomness: {error}")))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

impl Guard {
    pub(crate) fn new(address: IpAddr, token: Option<String>) -> Result<Self, Diagnostic> {
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_".contains(&byte);
        match token {
            Some(token) if token.len() < LEAST_TOKEN_LENGTH || !token.bytes().all(is_plain) => {
                Err(Diagnostic::new(format!("a token is at least {LEAST_TOKEN_LENGTH} letters, digits, `-` or `_`")))
            }
            None if !address.is_loopback() => Ok(Self { token: Some(secret()?.into()) }),
            token => Ok(Self { token: token.map(Into::into) }),
        }
    }

    pub(crate) fn token(&self) -> Option<&str> {
        self.token.as_deref()
    }

    fn admit(&self, headers: &HeaderMap, path: &str) -> Answer<()> {
        let text = |name| headers.get(name).map(|value: &HeaderValue| value.to_str().unwrap_or_default());
        let host = text(header::HOST).unwrap_or_default();
        // Any site can point a name of its own at this address. A token is what such a site lacks.
        if self.token.is_none() && !is_loopback(host) {
            return Err(Refusal::new(
                StatusCode::FORBIDDEN,
                "this server answers only as localhost or a loopback address",
            ));
        }
        let is_own = |origin: &str| origin.split_once("://").is_some_and(|(_, from)| from.eq_ignore_ascii_case(host));
        if !text(header::ORIGIN).is_none_or(is_own) {
            return Err(Refusal::new(StatusCode::FORBIDDEN, "requests from other sites are refused"));
        }
        let given = text(header::AUTHORIZATION).and_then(|it| it.strip_prefix("Bearer ")).unwrap_or_default();
        // The time that comparing digests takes tells nothing about the token.
        if path.starts_with("/api/") && self.token().is_some_and(|own| Sha256::digest(own) != Sha256::digest(given)) {
            let reason = "the token is missing or wrong; open the whole address that `mortise serve` printed";
            return Err(Refusal::new(StatusCode::UNAUTHORIZED, reason));
        }
        Ok(())
    }
}

fn is_loopback(host: &str) -> bool {
    host.parse::<Authority>().is_ok_and(|authority| {
        let name = authority.host();
        name.eq_ignore_ascii_case("localhost")
            || name.trim_matches(['[', ']']).parse().is_ok_and(|it: IpAddr| it.is_loopback())
    })
}

pub(crate) async fn check(State(guard): State<Guard>, request: Request, next: Next) -> Response {
    let mut response = match guard.admit(request.headers(), request.uri().path()) {
        Ok(()) => next.run(request).await,
        Err(refusal) => refusal.into_response(),
    };
    for (name, value) in HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
