//! Reads a `postgres://` URL, with libpq's `sslmode` and `sslrootcert`.

use std::sync::Arc;

use rustls::{
    ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme,
    client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier},
    crypto::{self, WebPkiSupportedAlgorithms},
    pki_types::{CertificateDer, ServerName, UnixTime, pem::PemObject},
};
use tokio_postgres::{
    Config,
    config::{Host, SslMode},
};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::{Error, Result};

pub fn is_postgres(database: &str) -> bool {
    database.starts_with("postgres://") || database.starts_with("postgresql://")
}

/// No message quotes the URL, which may hold a password.
pub fn parse(url: &str) -> Result<(Config, MakeRustlsConnect)> {
    let (address, query) = url.split_once('?').unwrap_or((url, ""));
    let (mut mode, mut root, mut others) = (None, None, Vec::new());
    for pair in query.split('&').filter(|pair| !pair.is_empty()) {
        match pair.split_once('=') {
            Some(("sslmode", value)) => mode = Some(value),
            Some(("sslrootcert", path)) => {
                root = Some(percent_encoding::percent_decode_str(path).decode_utf8_lossy())
            }
            _ => others.push(pair),
        }
    }
    let mut config: Config = format!("{address}?{}", others.join("&")).parse().map_err(|_| {
        Error::Failed("the URL is not valid; write it as postgres://USER:PASSWORD@HOST/DATABASE, with special characters percent-encoded".into())
    })?;

    // libpq's default would let anybody on the way read the signing keys.
    let local =
        config.get_hosts().iter().all(is_local) && config.get_hostaddrs().iter().all(|ip| ip.is_loopback());
    let (ssl_mode, verified) =
        match mode.unwrap_or(if local && root.is_none() { "prefer" } else { "verify-full" }) {
            "disable" => (SslMode::Disable, false),
            "allow" | "prefer" => (SslMode::Prefer, root.is_some()),
            "require" => (SslMode::Require, root.is_some()),
            "verify-ca" | "verify-full" => (SslMode::Require, true),
            _ => {
                return Err(Error::Failed(
                    "its sslmode is unknown; use verify-full, require, prefer or disable".into(),
                ));
            }
        };
    config.ssl_mode(ssl_mode);

    let tls = ClientConfig::builder_with_provider(Arc::new(crypto::aws_lc_rs::default_provider()))
        .with_safe_default_protocol_versions()
        .map_err(|error| Error::Failed(error.to_string()))?;
    let tls = if verified {
        tls.with_root_certificates(roots(root.as_deref())?)
    } else {
        let algorithms = tls.crypto_provider().signature_verification_algorithms;
        tls.dangerous().with_custom_certificate_verifier(Arc::new(AnyCertificate(algorithms)))
    };
    Ok((config, MakeRustlsConnect::new(tls.with_no_client_auth())))
}

fn is_local(host: &Host) -> bool {
    match host {
        Host::Tcp(name) => {
            name == "localhost" || name.parse::<std::net::IpAddr>().is_ok_and(|ip| ip.is_loopback())
        }
        #[cfg(unix)]
        Host::Unix(_) => true,
    }
}

fn roots(file: Option<&str>) -> Result<RootCertStore> {
    let certificates = match file {
        None | Some("system") => rustls_native_certs::load_native_certs().certs,
        Some(path) => CertificateDer::pem_file_iter(path)
            .and_then(Iterator::collect)
            .map_err(|error| Error::Failed(format!("cannot read its sslrootcert {path}: {error}")))?,
    };
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(certificates);
    if roots.is_empty() {
        return Err(Error::Failed(
            "there is no certificate authority to trust; name a PEM file with sslrootcert".into(),
        ));
    }
    Ok(roots)
}

/// What `require` and `prefer` mean to libpq: encrypt, and do not ask who the server is.
#[derive(Debug)]
struct AnyCertificate(WebPkiSupportedAlgorithms);

type Verified<T> = std::result::Result<T, rustls::Error>;

impl ServerCertVerifier for AnyCertificate {
    fn verify_server_cert(
        &self,
        _: &CertificateDer,
        _: &[CertificateDer],
        _: &ServerName,
        _: &[u8],
        _: UnixTime,
    ) -> Verified<ServerCertVerified> {
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        by: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Verified<HandshakeSignatureValid> {
        crypto::verify_tls12_signature(message, by, signed, &self.0)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        by: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Verified<HandshakeSignatureValid> {
        crypto::verify_tls13_signature(message, by, signed, &self.0)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.0.supported_schemes()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn only_a_local_server_may_do_without_tls_by_default() {
        for (url, mode) in [
            ("postgres://localhost/db", SslMode::Prefer),
            ("postgres:///db?host=/run/postgresql", SslMode::Prefer),
            ("postgres://db.example/db", SslMode::Require),
            ("postgres://localhost,db.example/db", SslMode::Require),
            ("postgres://db.example/db?application_name=x&sslmode=disable", SslMode::Disable),
        ] {
            assert_eq!(parse(url).unwrap().0.get_ssl_mode(), mode, "{url}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn no_error_quotes_the_password(rest in "[a-c@/:?&=%]{0,8}(sslmode=[a-c])?") {
            if let Err(error) = parse(&format!("postgres://me:hunter2{rest}&sslmode=disable")) {
                prop_assert!(!error.to_string().contains("hunter2"));
            }
        }
    }
}
