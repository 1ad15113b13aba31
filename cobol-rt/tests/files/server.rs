//! A database of its own for a test, on the server that `COBOL2RS_TEST_POSTGRES` names.

use std::process::Command;

pub struct Database {
    server: String,
    name: String,
}

impl Database {
    /// `None` if there is no server to test with.
    pub fn create() -> Option<Self> {
        let server = std::env::var("COBOL2RS_TEST_POSTGRES").ok();
        let server = server.filter(|url| cfg!(feature = "postgres") && !url.is_empty())?;
        let name = format!("files_{:x}", fastrand::u64(..));
        psql(&server, &format!("CREATE DATABASE {name}"));
        Some(Self { server, name })
    }

    /// It has a parameter, so more can follow an `&`.
    pub fn url(&self) -> String {
        let (place, query) = self.server.split_once('?').unwrap_or((&self.server, ""));
        let place: Vec<_> = place.split('/').take(3).collect();
        let url = format!("{}/{}?application_name=test&{query}", place.join("/"), self.name);
        url.trim_end_matches('&').to_owned()
    }

    pub fn query(&self, sql: &str) -> String {
        psql(&self.url(), sql)
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        psql(&self.server, &format!("DROP DATABASE {} WITH (FORCE)", self.name));
    }
}

fn psql(url: &str, sql: &str) -> String {
    let output = Command::new("psql").args([url, "-XAtqc", sql]).output().unwrap();
    assert!(output.status.success(), "{sql}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim_end().to_owned()
}
