//! A database of its own for a test, on the server that `COBOL2RS_TEST_POSTGRES` names.

use std::process::Command;

use crate::support::finish;

pub struct Database {
    server: String,
    name: String,
}

impl Database {
    /// `None` if there is no server to test with.
    pub fn create() -> Option<Self> {
        let server = std::env::var("COBOL2RS_TEST_POSTGRES").ok().filter(|url| !url.is_empty())?;
        let name = format!("commands_{:x}", fastrand::u64(..));
        psql(&server, &format!("CREATE DATABASE {name}"));
        Some(Self { server, name })
    }

    pub fn url(&self) -> String {
        let (place, query) =
            self.server.split_at(self.server.find('?').unwrap_or(self.server.len()));
        format!("{}/{}{query}", Vec::from_iter(place.split('/').take(3)).join("/"), self.name)
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        psql(&self.server, &format!("DROP DATABASE {} WITH (FORCE)", self.name));
    }
}

fn psql(url: &str, sql: &str) {
    finish(Command::new("psql").args([url, "-Xqc", sql]), 0);
}
