//! Checks a server's certificate against one authority alone.
//!
//! The driver trusts the system's authorities beside `sslrootcert`, and cannot be told not to. libpq trusts only that
//! file. So the server must first pass a handshake of our own, in which no password is sent.

use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName};
use rustls::{CertificateError, ClientConfig, ClientConnection, RootCertStore};

/// The message `SSLRequest`: its length, and its code.
const TLS_REQUEST: [u8; 8] = [0, 0, 0, 8, 0x04, 0xd2, 0x16, 0x2f];

/// Returns whether the server offers TLS, and fails if it does with a certificate that `authority` has not signed.
/// Whether that is for the right host is left to the driver.
pub(crate) fn offers_tls(host: &str, port: u16, authority: &Path, timeout: Option<Duration>) -> io::Result<bool> {
    let mut roots = RootCertStore::empty();
    let unreadable = |_| io::Error::other("the file that `sslrootcert` names holds no readable certificate");
    for certificate in CertificateDer::pem_file_iter(authority).map_err(unreadable)? {
        roots.add(certificate.map_err(unreadable)?).map_err(io::Error::other)?;
    }
    let mut socket = connect(host, port, timeout)?;
    socket.set_read_timeout(timeout)?;
    socket.set_write_timeout(timeout)?;
    socket.write_all(&TLS_REQUEST)?;
    let mut answer = [0];
    socket.read_exact(&mut answer)?;
    if answer != *b"S" {
        return Ok(false);
    }
    #[allow(deprecated, reason = "the driver uses this provider too")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .map_err(io::Error::other)?
        .with_root_certificates(roots)
        .with_no_client_auth();
    let name = ServerName::try_from(host.to_owned()).map_err(io::Error::other)?;
    let mut session = ClientConnection::new(Arc::new(config), name).map_err(io::Error::other)?;
    match session.complete_io(&mut socket) {
        Ok(_) if session.is_handshaking() => Err(io::ErrorKind::TimedOut.into()),
        Ok(_) => {
            session.send_close_notify();
            let _best_effort = session.write_tls(&mut socket);
            Ok(true)
        }
        Err(error) if is_about_the_name(&error) => Ok(true),
        Err(error) => Err(error),
    }
}

/// The name is compared only after the signature has been found good.
fn is_about_the_name(error: &io::Error) -> bool {
    matches!(
        error.get_ref().and_then(|inner| inner.downcast_ref()),
        Some(rustls::Error::InvalidCertificate(
            CertificateError::NotValidForName | CertificateError::NotValidForNameContext { .. }
        ))
    )
}

fn connect(host: &str, port: u16, timeout: Option<Duration>) -> io::Result<TcpStream> {
    let mut last = io::Error::other("the host has no address");
    for address in (host, port).to_socket_addrs()? {
        match timeout.map_or_else(|| TcpStream::connect(address), |it| TcpStream::connect_timeout(&address, it)) {
            Ok(socket) => return Ok(socket),
            Err(error) => last = error,
        }
    }
    Err(last)
}
