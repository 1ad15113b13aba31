//! TLS, with libpq's meaning of `sslmode` and `sslrootcert`.

use std::path::PathBuf;
use std::sync::Arc;

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use rustls::crypto::{self, WebPkiSupportedAlgorithms};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{
    CertificateError, ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme,
};
use tokio_postgres::config::SslMode;
use tokio_postgres_rustls::MakeRustlsConnect;

use super::Error;

#[derive(Clone, PartialEq)]
pub(super) struct Security {
    pub(super) mode: SslMode,
    /// Who must have signed the server's certificate, if anyone.
    roots: Option<Roots>,
    checks_name: bool,
}

#[derive(Clone, PartialEq)]
enum Roots {
    System,
    File(PathBuf),
}

impl Security {
    pub(super) fn new(
        mode: Option<&str>,
        roots: Option<String>,
        home: Option<PathBuf>,
    ) -> Result<Self, Error> {
        let refuse = |cause: &str| Err(Error::Url(cause.to_owned()));
        let usual = home.map(|home| home.join(".postgresql/root.crt")).filter(|it| it.exists());
        let roots = match roots {
            Some(name) if name == "system" => Some(Roots::System),
            named => named.map(PathBuf::from).or(usual).map(Roots::File),
        };
        let is_system = roots == Some(Roots::System);
        let (mode, roots, checks_name) = match (mode, roots) {
            (None | Some("verify-full"), roots) if is_system => (SslMode::Require, roots, true),
            // Anyone can get a certificate from the system's authorities, for a name of their own.
            _ if is_system => return refuse("sslrootcert=system needs sslmode=verify-full"),
            (Some("disable"), _) => (SslMode::Disable, None, false),
            (None | Some("prefer"), _) => (SslMode::Prefer, None, false),
            (Some("verify-ca" | "verify-full"), None) => {
                return refuse("verifying the server needs sslrootcert: a file, or `system`");
            }
            (Some("require" | "verify-ca"), roots) => (SslMode::Require, roots, false),
            (Some("verify-full"), roots) => (SslMode::Require, roots, true),
            _ => return refuse("sslmode is disable, prefer, require, verify-ca or verify-full"),
        };
        Ok(Self { mode, roots, checks_name })
    }

    pub(super) fn connector(&self) -> Result<MakeRustlsConnect, Error> {
        #[allow(deprecated, reason = "ring has no post-quantum key exchange, but builds quickly")]
        let provider = Arc::new(crypto::ring::default_provider());
        let verifier = Verifier {
            trusted: self.roots.as_ref().map(Roots::load).transpose()?,
            checks_name: self.checks_name,
            algorithms: provider.signature_verification_algorithms,
        };
        let config = ClientConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .map_err(|error| Error::Connect(error.to_string()))?
            .dangerous()
            .with_custom_certificate_verifier(Arc::new(verifier))
            .with_no_client_auth();
        Ok(MakeRustlsConnect::new(config))
    }
}

impl Roots {
    fn load(&self) -> Result<Vec<CertificateDer<'static>>, Error> {
        let certificates = match self {
            Self::System => rustls_native_certs::load_native_certs().certs,
            Self::File(path) => CertificateDer::pem_file_iter(path)
                .and_then(Iterator::collect)
                .map_err(|error| Error::Url(format!("sslrootcert cannot be read: {error}")))?,
        };
        if certificates.is_empty() {
            return Err(Error::Url("sslrootcert holds no certificate".to_owned()));
        }
        Ok(certificates)
    }
}

#[derive(Debug)]
struct Verifier {
    trusted: Option<Vec<CertificateDer<'static>>>,
    checks_name: bool,
    algorithms: WebPkiSupportedAlgorithms,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        _: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        let Some(trusted) = &self.trusted else { return Ok(ServerCertVerified::assertion()) };
        let parsed = ParsedCertificate::try_from(certificate)?;
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(trusted.iter().cloned());
        let all = self.algorithms.all;
        match verify_server_cert_signed_by_trust_anchor(&parsed, &roots, intermediates, now, all) {
            // A self-signed certificate may be its own root. Its dates have been checked by now.
            Err(error) if trusted.contains(certificate) && is_about_authority(&error) => {}
            Err(error) if is_about_authority(&error) => Err(CertificateError::UnknownIssuer)?,
            verdict => verdict?,
        }
        if self.checks_name {
            verify_server_name(&parsed, name)?;
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        crypto::verify_tls12_signature(message, certificate, signature, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        crypto::verify_tls13_signature(message, certificate, signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}

/// Whether the objection is that the server showed the certificate of an authority. rustls passes
/// this on with no type of its own.
fn is_about_authority(error: &rustls::Error) -> bool {
    format!("{error:?}").contains("CaUsedAsEndEntity")
}
