//! From a URL and the environment to the settings of a connection, by libpq's rules.

use std::collections::BTreeMap;
use std::fmt;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

use percent_encoding::percent_decode_str;
use tokio_postgres::Config;

use super::Error;
use super::tls::Security;
use crate::RunUnit;
use crate::database_url::{Parts, is_postgres, redact};

/// Each parameter, the variable that stands in for it, and its default. With these defaults a peer
/// that has vanished is noticed in 30 seconds.
const PARAMETERS: &[(&str, Option<&str>, Option<&str>)] = &[
    ("application_name", Some("PGAPPNAME"), Some("cobol2rs")),
    ("channel_binding", Some("PGCHANNELBINDING"), None),
    ("connect_timeout", Some("PGCONNECT_TIMEOUT"), Some("10")),
    ("dbname", Some("PGDATABASE"), None),
    ("host", Some("PGHOST"), Some("/var/run/postgresql")),
    ("keepalives", None, None),
    ("keepalives_count", None, Some("4")),
    ("keepalives_idle", None, Some("10")),
    ("keepalives_interval", None, Some("5")),
    ("options", Some("PGOPTIONS"), None),
    ("port", Some("PGPORT"), None),
    ("sslmode", Some("PGSSLMODE"), None),
    ("sslrootcert", Some("PGSSLROOTCERT"), None),
    ("target_session_attrs", Some("PGTARGETSESSIONATTRS"), None),
    ("tcp_user_timeout", None, Some("30000")),
    ("user", Some("PGUSER"), None),
];

/// Where a database is, and how to connect to it.
#[derive(Clone, PartialEq)]
pub(crate) struct Url {
    pub(super) config: Config,
    pub(super) security: Security,
    shown: String,
}

impl Url {
    pub(crate) fn parse(text: &str, rt: &RunUnit) -> Result<Self, Error> {
        Self::with_extras(text, rt, &[]).map(|(url, _)| url)
    }

    /// Also gives the values of the parameters in `extras`, which the caller gives a meaning.
    /// Whatever follows the database in the path is the value of the first.
    pub(crate) fn with_extras(
        text: &str,
        rt: &RunUnit,
        extras: &[&'static str],
    ) -> Result<(Self, BTreeMap<&'static str, String>), Error> {
        let mut given = Given::read(text, extras)?;
        let variable = |name: &str| rt.var(name).filter(|value| !value.is_empty());
        for &(name, stand_in, default) in PARAMETERS {
            let inherited = stand_in.and_then(variable).map(|it| it.to_string_lossy().into_owned());
            if let Some(value) = inherited.or(default.map(str::to_owned)) {
                given.values.entry(name).or_insert(value);
            }
        }
        let values = &mut given.values;
        let extras = extras.iter().filter_map(|name| values.remove_entry(name)).collect();
        let (mode, roots) = (values.remove("sslmode"), values.remove("sslrootcert"));
        let security = Security::new(mode.as_deref(), roots, variable("HOME").map(PathBuf::from))?;
        let mut config = configure(values)?;
        if let Some(password) = given.password.or(variable("PGPASSWORD").map(OsStringExt::into_vec))
        {
            config.password(password);
        }
        Ok((Self { config, security, shown: redact(text.trim()).into_owned() }, extras))
    }

    /// Logs in as `user`, unless the URL or the environment names one.
    #[cfg(feature = "sql")]
    pub(crate) fn default_to_user(&mut self, user: &str, password: Option<&str>) {
        if self.config.get_user().is_none() {
            self.config.user(user);
            password.map(|password| self.config.password(password));
        }
    }

    /// Whether a connection to the one would serve for the other.
    pub(crate) fn connects_like(&self, other: &Self) -> bool {
        self.config == other.config && self.security == other.security
    }
}

impl fmt::Display for Url {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown)
    }
}

impl fmt::Debug for Url {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown)
    }
}

/// What the text of a URL says. Errors quote none of it, since any piece may be of a password.
#[derive(Default)]
struct Given {
    values: BTreeMap<&'static str, String>,
    password: Option<Vec<u8>>,
}

impl Given {
    fn read(text: &str, extras: &[&'static str]) -> Result<Self, Error> {
        let parts =
            Parts::of(text).filter(|_| is_postgres(text.as_bytes())).ok_or_else(malformed)?;
        let mut given = Self::default();
        let (user, password) = parts.credentials.split_once(':').unwrap_or((parts.credentials, ""));
        given.set("user", user)?;
        given.set_password(password);
        let (hosts, ports): (Vec<_>, Vec<_>) = parts.hosts.into_iter().unzip();
        given.set("host", &hosts.join(","))?;
        given.set("port", &ports.join(","))?;
        let path = parts.path.trim_end_matches('/');
        let (database, beyond) = path.split_once('/').unwrap_or((path, ""));
        given.set("dbname", database)?;
        if !beyond.is_empty() {
            given.set(extras.first().ok_or_else(malformed)?, beyond)?;
        }
        for pair in parts.query.split('&').filter(|pair| !pair.is_empty()) {
            let (name, value) = pair.split_once('=').ok_or_else(malformed)?;
            let name = percent_decode_str(name).decode_utf8_lossy();
            let mut known = PARAMETERS.iter().map(|(known, ..)| known).chain(extras);
            match known.find(|known| **known == name) {
                Some(name) => given.set(name, value)?,
                None if name == "password" => given.set_password(value),
                None => return Err(Error::Url("the URL has a parameter that is not known".into())),
            }
        }
        Ok(given)
    }

    fn set(&mut self, name: &'static str, encoded: &str) -> Result<(), Error> {
        let value = percent_decode_str(encoded).decode_utf8().map_err(|_| malformed())?;
        // The server would quote such a value back.
        let hides_password = value.to_ascii_lowercase().contains("password=")
            || (name == "user" && value.contains(':'));
        if hides_password || value.contains('\0') {
            return Err(malformed());
        }
        if !value.is_empty() {
            self.values.insert(name, value.into_owned());
        }
        Ok(())
    }

    fn set_password(&mut self, encoded: &str) {
        if !encoded.is_empty() {
            self.password = Some(percent_decode_str(encoded).collect());
        }
    }
}

fn configure(values: &BTreeMap<&str, String>) -> Result<Config, Error> {
    let setting = |(name, value): (&&str, &String)| {
        let name = if *name == "keepalives_count" { "keepalives_retries" } else { name };
        format!("{name}='{}' ", value.replace('\\', "\\\\").replace('\'', "\\'"))
    };
    // Its errors name the parameter, and not the value.
    let config = values.iter().map(setting).collect::<String>().parse();
    config.map_err(|error| Error::Url(super::error::describe(&error)))
}

fn malformed() -> Error {
    let advice = "the form is postgres://user:password@host:port/database, \
                  with any of / ? & % in a password percent-encoded";
    Error::Url(format!("the URL is malformed: {advice}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_url_goes_before_the_environment() {
        let mut rt = RunUnit::new();
        rt.set_var("PGPASSWORD", "inherited");
        rt.set_var("PGPORT", "6000");
        let config = |text| Url::parse(text, &rt).unwrap().config;
        let plain = config("postgresql://o'hara@db/my%20bank");
        assert_eq!((plain.get_user(), plain.get_dbname()), (Some("o'hara"), Some("my bank")));
        assert_eq!(
            (plain.get_password(), plain.get_ports()),
            (Some(&b"inherited"[..]), &[6000][..])
        );
        let full = config("postgres://ann:a%2Fb@c@[::1]:7000,db/bank");
        assert_eq!(
            (full.get_password(), full.get_ports()),
            (Some(&b"a/b@c"[..]), &[7000, 5432][..])
        );
        assert_eq!(config("postgres://db?password=a@%26").get_password(), Some(&b"a@&"[..]));
    }

    #[test]
    fn a_malformed_url_is_refused_without_being_quoted() {
        for text in [
            "postgres://ann:secret",
            "postgres://ann:1/secret@db/bank",
            "postgres://ann:1?secret=1@db/bank",
            "postgres://ann%3Asecret@db/bank",
            "postgres://db/bank?password=a&secret",
            "postgres://db/bank?user=ann?password=secret",
            "postgres://db/bank?sslmode=secret",
            "postgres://db/bank?port=secret",
            "postgres://db/bank/secret",
            "mysql://ann:secret@db/bank",
        ] {
            let error = Url::parse(text, &RunUnit::new()).unwrap_err();
            assert!(!format!("{error} {error:?}").contains("secret"), "{text}: {error}");
        }
    }
}
