//! A `postgres://` address, read as libpq reads it.
//!
//! The driver's own reader ignores the options that it does not know, takes `+` for a space, and checks no certificate
//! under `sslmode=require`. No message here quotes a value, since that could be a piece of a password.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use mortise_model::{Diagnostic, did_you_mean};
use sqlx::postgres::{PgConnectOptions, PgSslMode};

use crate::engine::Stored;

/// libpq would wait for ever.
const CONNECTING: Duration = Duration::from_secs(20);

/// What Mortise does with an option.
enum Support {
    /// The driver takes it as it is.
    Driver,
    /// This file turns it into something that the driver takes.
    Here,
    /// These values ask for what happens anyway. Any other is refused.
    Only(&'static [&'static str]),
}

/// Each option of libpq, with the environment variable that stands in for it.
const OPTIONS: &[(&str, Option<&str>, Support)] = &[
    ("host", Some("PGHOST"), Support::Driver),
    ("hostaddr", Some("PGHOSTADDR"), Support::Driver),
    ("port", Some("PGPORT"), Support::Driver),
    ("dbname", Some("PGDATABASE"), Support::Driver),
    ("user", Some("PGUSER"), Support::Driver),
    ("password", Some("PGPASSWORD"), Support::Driver),
    ("application_name", Some("PGAPPNAME"), Support::Driver),
    // The driver reads PGOPTIONS by itself.
    ("options", None, Support::Driver),
    ("sslcert", Some("PGSSLCERT"), Support::Driver),
    ("sslkey", Some("PGSSLKEY"), Support::Driver),
    ("sslmode", Some("PGSSLMODE"), Support::Here),
    ("sslrootcert", Some("PGSSLROOTCERT"), Support::Here),
    ("connect_timeout", Some("PGCONNECT_TIMEOUT"), Support::Here),
    ("fallback_application_name", None, Support::Here),
    ("channel_binding", Some("PGCHANNELBINDING"), Support::Only(&["disable", "prefer"])),
    ("client_encoding", None, Support::Only(&["auto", "UTF8", "utf8", "UTF-8", "utf-8"])),
    ("gssdelegation", None, Support::Only(&["0"])),
    ("gssencmode", Some("PGGSSENCMODE"), Support::Only(&["disable", "prefer"])),
    ("gsslib", None, Support::Only(&[])),
    ("keepalives", None, Support::Only(&["0"])),
    ("keepalives_count", None, Support::Only(&[])),
    ("keepalives_idle", None, Support::Only(&[])),
    ("keepalives_interval", None, Support::Only(&[])),
    ("krbsrvname", None, Support::Only(&[])),
    ("load_balance_hosts", None, Support::Only(&["disable"])),
    ("passfile", None, Support::Only(&[])),
    ("replication", None, Support::Only(&["0", "false", "off", "no"])),
    ("require_auth", Some("PGREQUIREAUTH"), Support::Only(&[])),
    ("requirepeer", Some("PGREQUIREPEER"), Support::Only(&[])),
    ("requiressl", Some("PGREQUIRESSL"), Support::Only(&["0"])),
    ("service", Some("PGSERVICE"), Support::Only(&[])),
    ("ssl_max_protocol_version", Some("PGSSLMAXPROTOCOLVERSION"), Support::Only(&["TLSv1.3"])),
    ("ssl_min_protocol_version", Some("PGSSLMINPROTOCOLVERSION"), Support::Only(&["TLSv1", "TLSv1.1", "TLSv1.2"])),
    ("sslcertmode", Some("PGSSLCERTMODE"), Support::Only(&["allow"])),
    ("sslcompression", None, Support::Only(&["0"])),
    ("sslcrl", Some("PGSSLCRL"), Support::Only(&[])),
    ("sslcrldir", Some("PGSSLCRLDIR"), Support::Only(&[])),
    ("sslnegotiation", Some("PGSSLNEGOTIATION"), Support::Only(&["postgres"])),
    ("sslpassword", None, Support::Only(&[])),
    ("sslsni", None, Support::Only(&["1"])),
    ("target_session_attrs", Some("PGTARGETSESSIONATTRS"), Support::Only(&["any"])),
    ("tcp_user_timeout", None, Support::Only(&["0"])),
];

type Settings = BTreeMap<&'static str, String>;

/// How to reach a server.
pub(crate) struct Address {
    pub(crate) options: PgConnectOptions,
    /// Where the host is, if its name is not to be looked up.
    pub(crate) hostaddr: Option<String>,
    /// The only authority that may vouch for the server.
    pub(crate) authority: Option<PathBuf>,
    /// Whether a server that offers no TLS may be used without it, although `options` demand it.
    pub(crate) allows_plain: bool,
    /// `None` waits for ever.
    pub(crate) connect_timeout: Option<Duration>,
}

impl Address {
    /// What `text` leaves open comes from the environment and from `~/.postgresql`.
    pub(crate) fn parse(text: &str) -> Stored<Self> {
        let mut settings = stated(text)?;
        for (name, variable, _) in OPTIONS {
            if let Some(value) = variable.and_then(|variable| std::env::var(variable).ok()) {
                settings.entry(name).or_insert(value);
            }
        }
        settings.retain(|_, value| !value.is_empty());
        check(&settings)?;
        if let Some(name) = settings.remove("fallback_application_name") {
            settings.entry("application_name").or_insert(name);
        }
        if let (Some(certificate), Some(key)) = (in_home("postgresql.crt"), in_home("postgresql.key")) {
            settings.entry("sslcert").or_insert(certificate);
            settings.entry("sslkey").or_insert(key);
        }
        let connect_timeout = match settings.get("connect_timeout").map(|seconds| seconds.trim().parse::<i32>()) {
            None => Some(CONNECTING),
            Some(Ok(seconds)) => (seconds > 0).then(|| Duration::from_secs(seconds.unsigned_abs().into())),
            Some(Err(_)) => return Err(invalid("`connect_timeout` is not a whole number of seconds")),
        };
        let (mode, authority) = tls(&settings)?;
        let allows_plain = matches!(mode, PgSslMode::Prefer) && authority.is_some();
        // Like libpq, check the certificate whenever there is an authority to check it against.
        let is_checked = matches!(mode, PgSslMode::Prefer | PgSslMode::Require) && authority.is_some();
        let mut options = driver_options(&settings)?.ssl_mode(if is_checked { PgSslMode::VerifyCa } else { mode });
        options = match &authority {
            Some(path) => options.ssl_root_cert(path),
            // This replaces a PGSSLROOTCERT of `system`, which the driver would take for a file.
            None => options.ssl_root_cert_from_pem(Vec::new()),
        };
        Ok(Self { options, hostaddr: settings.remove("hostaddr"), authority, allows_plain, connect_timeout })
    }
}

/// `postgres://user:password@host:port/database?name=value&...`, of which every piece may be missing.
fn stated(text: &str) -> Stored<Settings> {
    let rest = text.split_once("://").map_or(text, |(_, rest)| rest);
    let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
    let (rest, database) = rest.split_once('/').unwrap_or((rest, ""));
    let (login, server) = rest.rsplit_once('@').unwrap_or(("", rest));
    let (user, password) = login.split_once(':').unwrap_or((login, ""));
    if server.contains(',') {
        return Err(several_hosts());
    }
    let (host, port) = match server.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((host, rest)) => (host, rest.strip_prefix(':').unwrap_or(rest)),
        None => server.split_once(':').unwrap_or((server, "")),
    };
    let mut settings = Settings::new();
    for (name, value) in [("user", user), ("password", password), ("host", host), ("port", port), ("dbname", database)]
    {
        if !value.is_empty() {
            settings.insert(name, decoded(value)?);
        }
    }
    let mut is_after_password = false;
    for pair in query.split('&').filter(|pair| !pair.is_empty()) {
        let (name, value) = pair.split_once('=').ok_or_else(|| invalid("an option has no `=`"))?;
        let (name, value) = (decoded(name)?, decoded(value)?);
        match OPTIONS.iter().find(|(known, ..)| *known == name) {
            Some((known, ..)) => settings.insert(known, value),
            None if name == "ssl" && value == "true" => settings.insert("sslmode", "require".to_owned()),
            None if is_after_password => {
                return Err(
                    invalid("an option after the password is not known").with_hint("in a password, write & as %26")
                );
            }
            None => {
                let hint = did_you_mean(&name, OPTIONS.iter().map(|(known, ..)| *known));
                return Err(hint
                    .into_iter()
                    .fold(invalid(&format!("there is no option `{name}`")), Diagnostic::with_hint));
            }
        };
        is_after_password |= name == "password";
    }
    Ok(settings)
}

fn check(settings: &Settings) -> Stored {
    for (name, variable, support) in OPTIONS {
        let (Some(value), Support::Only(harmless)) = (settings.get(name), support) else { continue };
        if !harmless.contains(&value.as_str()) {
            let source = variable.map(|variable| format!(" or {variable}")).unwrap_or_default();
            let fault = Diagnostic::new(format!("Mortise cannot do what the option `{name}`{source} asks for"));
            return Err(fault.with_hint(match harmless {
                [] => "leave it out".to_owned(),
                _ => format!("leave it out, or set it to {}", harmless.join(" or ")),
            }));
        }
    }
    if ["host", "hostaddr", "port"].iter().any(|name| settings.get(name).is_some_and(|value| value.contains(','))) {
        return Err(several_hosts());
    }
    if settings.get("port").is_some_and(|port| port.parse::<u16>().is_err()) {
        return Err(invalid("its port is not a number up to 65535"));
    }
    Ok(())
}

/// The mode, and the file of the authority if one counts.
fn tls(settings: &Settings) -> Stored<(PgSslMode, Option<PathBuf>)> {
    let named = settings.get("sslrootcert").map(String::as_str);
    let trusts_system = named == Some("system");
    let mode = match settings.get("sslmode").map(String::as_str) {
        None if trusts_system => PgSslMode::VerifyFull,
        Some("verify-full") => PgSslMode::VerifyFull,
        Some(_) if trusts_system => return Err(invalid("`sslrootcert=system` needs `sslmode=verify-full`")),
        Some("disable") => return Ok((PgSslMode::Disable, None)),
        // Both accept a connection with TLS and one without. They only try them in another order.
        None | Some("prefer" | "allow") => PgSslMode::Prefer,
        Some("require") => PgSslMode::Require,
        Some("verify-ca") => PgSslMode::VerifyCa,
        Some(_) => {
            let hint = "write disable, allow, prefer, require, verify-ca or verify-full";
            return Err(invalid("its `sslmode` is not known").with_hint(hint));
        }
    };
    let authority = match named {
        Some(_) if trusts_system => None,
        Some(path) if !Path::new(path).is_file() => {
            return Err(invalid("the file that `sslrootcert` names does not exist"));
        }
        Some(path) => Some(path.into()),
        None => in_home("root.crt").map(PathBuf::from),
    };
    if matches!(mode, PgSslMode::VerifyCa) && authority.is_none() {
        // Anybody can get a certificate for a host of their own from one of the system's authorities.
        return Err(invalid("`sslmode=verify-ca` needs the authority's certificate in `sslrootcert`"));
    }
    Ok((mode, authority))
}

/// A file in libpq's folder, if it exists.
fn in_home(name: &str) -> Option<String> {
    let folder = if cfg!(windows) {
        PathBuf::from(std::env::var_os("APPDATA")?).join("postgresql")
    } else {
        std::env::home_dir()?.join(".postgresql")
    };
    Some(folder.join(name)).filter(|path| path.is_file())?.into_os_string().into_string().ok()
}

/// The driver looks in `~/.pgpass` only when it reads an address, so it is given one.
fn driver_options(settings: &Settings) -> Stored<PgConnectOptions> {
    let mut address = "postgres:///?".to_owned();
    for (name, ..) in OPTIONS.iter().filter(|(.., support)| matches!(support, Support::Driver)) {
        if let Some(value) = settings.get(name) {
            let _infallible =
                write!(address, "{name}=").and(value.bytes().try_for_each(|it| write!(address, "%{it:02X}")));
            address.push('&');
        }
    }
    address.parse().map_err(|_| invalid("one of its options has a value that cannot be used"))
}

fn decoded(text: &str) -> Stored<String> {
    let fault = || invalid("a `%` is not followed by the code of a character").with_hint("write % itself as %25");
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (code, rest) = piece.split_at_checked(2).ok_or_else(fault)?;
        bytes.push(u8::from_str_radix(code, 16).ok().filter(|byte| *byte != 0).ok_or_else(fault)?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).map_err(|_| fault())
}

fn several_hosts() -> Diagnostic {
    Diagnostic::new("Mortise cannot choose between several hosts").with_hint("name one")
}

fn invalid(cause: &str) -> Diagnostic {
    Diagnostic::new(format!("this is not a valid PostgreSQL address: {cause}"))
}
