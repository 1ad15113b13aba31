//! Telling a database's URL from a path, and showing it without its password.

use std::borrow::Cow;

/// Whether a name is meant as the URL of a PostgreSQL database, well formed or not.
pub fn is_postgres(text: &[u8]) -> bool {
    let text = text.trim_ascii_start();
    let starts_with = |scheme: &str| {
        text.get(..scheme.len()).is_some_and(|it| it.eq_ignore_ascii_case(scheme.as_bytes()))
    };
    starts_with("postgres:") || starts_with("postgresql:")
}

/// A name as messages may show it. Of a URL that is its hosts, its path and its table, and less if
/// any of these could be a piece of a password.
pub fn redact(text: &str) -> Cow<'_, str> {
    let scheme_len = if is_postgres(text.as_bytes()) { text.find(':') } else { text.find("://") };
    let Some(scheme_len) = scheme_len else { return text.into() };
    let shown = Parts::of(text).and_then(|parts| parts.shown());
    format!("{}://{}", &text[..scheme_len], shown.as_deref().unwrap_or("...")).into()
}

/// `scheme://credentials@hosts/path?query`, still percent-encoded.
pub(crate) struct Parts<'a> {
    #[cfg_attr(not(feature = "postgres"), expect(dead_code))]
    pub(crate) credentials: &'a str,
    /// Each host, and its port or nothing.
    pub(crate) hosts: Vec<(&'a str, &'a str)>,
    pub(crate) path: &'a str,
    pub(crate) query: &'a str,
}

impl<'a> Parts<'a> {
    /// `None` if a password may have strayed into a host, a port or the path.
    pub(crate) fn of(text: &'a str) -> Option<Self> {
        let (scheme, rest) = text.trim().split_once("://")?;
        let (location, query) = rest.split_once('?').unwrap_or((rest, ""));
        let (authority, path) = location.split_once('/').unwrap_or((location, ""));
        let (credentials, hosts) = authority.rsplit_once('@').unwrap_or(("", authority));
        let is_plain = |part: &str| {
            let part = part.to_ascii_lowercase();
            !["@", "=", "%3d"].iter().any(|mark| part.contains(mark))
        };
        let is_sound = is_plain(scheme) && is_plain(hosts) && is_plain(path);
        let hosts = hosts.split(',').map(host_and_port).collect::<Option<_>>()?;
        is_sound.then_some(Self { credentials, hosts, path, query })
    }

    fn shown(&self) -> Option<String> {
        if self.query.contains('@') {
            return None;
        }
        let address = |&(host, port): &(&str, &str)| {
            let host = if host.contains(':') { format!("[{host}]") } else { host.to_owned() };
            if port.is_empty() { host } else { format!("{host}:{port}") }
        };
        let hosts: Vec<_> = self.hosts.iter().map(address).collect();
        let is_name = |name: &&str| !name.contains(['@', '=', '%']);
        let mut tables = self.query.split('&').filter_map(|pair| pair.strip_prefix("table="));
        let table = tables.find(is_name).map(|name| format!("?table={name}"));
        Some(format!("{}/{}{}", hosts.join(","), self.path, table.unwrap_or_default()))
    }
}

fn host_and_port(address: &str) -> Option<(&str, &str)> {
    let (host, port) = match address.strip_prefix('[') {
        Some(bracketed) => bracketed.split_once(']')?,
        None => address.split_at(address.find(':').unwrap_or(address.len())),
    };
    let port = if port.is_empty() { port } else { port.strip_prefix(':')? };
    (port.is_empty() || port.parse::<u16>().is_ok()).then_some((host, port))
}

#[cfg(test)]
mod tests {
    use super::redact;

    #[test]
    fn a_url_is_shown_without_its_secrets() {
        for (text, shown) in [
            ("data/a:b@c.dat", "data/a:b@c.dat"),
            ("postgres://ann:secret@db:5433/bank/loans", "postgres://db:5433/bank/loans"),
            ("postgresql://ann:se@cret@[::1],b/bank", "postgresql://[::1],b/bank"),
            ("postgres://db/bank?pass%77ord=secret&table=loans", "postgres://db/bank?table=loans"),
            ("postgress://ann:secret@db/bank", "postgress://db/bank"),
            ("postgres://ann:secret", "postgres://..."),
            ("postgres:/ann:secret@db/bank", "postgres://..."),
            ("postgres://ann:12/secret@db/bank", "postgres://..."),
            ("postgres://ann:12?secret@db/bank", "postgres://..."),
            ("postgres://ann:a@secret?b@db/bank", "postgres://..."),
            ("postgres://db/bank&password=secret", "postgres://..."),
            ("postgres://db password=secret", "postgres://..."),
        ] {
            assert_eq!(redact(text), shown);
        }
    }
}
