//! An empty database for each test.

use cobol_rt::prelude::*;
use tempfile::TempDir;

pub struct Database {
    pub url: String,
    /// A new database of the server's has the name of this folder.
    folder: TempDir,
}

pub fn run_unit(url: &str) -> RunUnit {
    let mut rt = RunUnit::new();
    rt.set_var("COBOL_DATABASE_URL", url);
    rt
}

fn server() -> Option<String> {
    std::env::var("COBOL2RS_TEST_POSTGRES").ok().filter(|url| !url.is_empty())
}

/// Runs a statement that no transaction may hold.
fn administer(server: &str, statement: &str) {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    runtime.block_on(async {
        let (client, socket) =
            tokio_postgres::connect(server, tokio_postgres::NoTls).await.unwrap();
        tokio::spawn(socket);
        client.batch_execute(statement).await.unwrap();
    });
}

impl Database {
    pub fn sqlite() -> Self {
        let folder = TempDir::new().unwrap();
        Self { url: format!("sqlite:{}/test.db", folder.path().display()), folder }
    }

    pub fn postgres() -> Option<Self> {
        let server = server()?;
        let mut database =
            Self { url: String::new(), folder: TempDir::with_prefix("sql_").unwrap() };
        administer(&server, &format!("CREATE DATABASE \"{}\"", database.name()));
        let separator = if server.contains('?') { '&' } else { '?' };
        database.url = format!("{server}{separator}dbname={}", database.name());
        Some(database)
    }

    fn name(&self) -> String {
        self.folder.path().file_name().unwrap().display().to_string()
    }

    pub fn run_unit(&self) -> RunUnit {
        run_unit(&self.url)
    }

    /// One run that ends normally.
    pub fn run(&self, body: impl FnOnce(&mut RunUnit)) {
        let program = |rt: &mut RunUnit| {
            body(rt);
            Ok(())
        };
        self.run_unit().run(program).unwrap();
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        if let Some(server) = server().filter(|_| self.url.starts_with("postgres")) {
            administer(&server, &format!("DROP DATABASE \"{}\" WITH (FORCE)", self.name()));
        }
    }
}

pub fn with_each_database(test: impl Fn(&Database)) {
    if let Some(database) = Database::postgres() {
        println!("on PostgreSQL");
        test(&database);
    }
    println!("on SQLite");
    test(&Database::sqlite());
}

pub fn on_each_database(test: impl Fn(&mut RunUnit)) {
    with_each_database(|database| database.run(&test));
}
