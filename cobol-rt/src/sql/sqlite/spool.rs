//! A queue of rows that moves to a temporary file when it is large.

use rusqlite::types::Value as Stored;
use rusqlite::{Connection, params_from_iter};

use super::errors::Result;
use super::stored_row;

const BYTES_IN_MEMORY: usize = 1 << 20;

/// All rows are pushed before any is taken.
#[derive(Default)]
pub(super) struct Spool {
    first_rows: Vec<Vec<Stored>>,
    bytes: usize,
    file: Option<File>,
}

/// A database of its own, which SQLite deletes when it is closed.
struct File {
    connection: Connection,
    insert: String,
    rows_taken: i64,
}

fn size(row: &[Stored]) -> usize {
    let contents = row.iter().map(|value| match value {
        Stored::Text(text) => text.len(),
        Stored::Blob(bytes) => bytes.len(),
        _ => 0,
    });
    size_of_val(row) + contents.sum::<usize>()
}

impl Spool {
    pub fn push(&mut self, row: Vec<Stored>) -> Result<()> {
        if self.bytes < BYTES_IN_MEMORY {
            self.bytes += size(&row);
            self.first_rows.push(row);
            return Ok(());
        }
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(File::new(row.len())?),
        };
        file.connection.prepare_cached(&file.insert)?.execute(params_from_iter(row))?;
        Ok(())
    }

    /// The next rows, and none only at the end.
    pub fn take(&mut self) -> Result<Vec<Vec<Stored>>> {
        let mut taken = std::mem::take(&mut self.first_rows);
        if let Some(file) = self.file.as_mut().filter(|_| taken.is_empty()) {
            let mut query = file
                .connection
                .prepare_cached("SELECT * FROM spool WHERE rowid > ?1 ORDER BY rowid")?;
            let (mut rows, mut bytes) = (query.query([file.rows_taken])?, 0);
            while bytes < BYTES_IN_MEMORY
                && let Some(row) = rows.next()?
            {
                let row = stored_row(row)?;
                bytes += size(&row);
                taken.push(row);
            }
            file.rows_taken += taken.len() as i64;
        }
        Ok(taken)
    }
}

impl File {
    fn new(width: usize) -> Result<Self> {
        let connection = Connection::open("")?;
        let columns: Vec<_> = (0..width).map(|index| format!("c{index}")).collect();
        let columns = columns.join(", ");
        connection.execute_batch(&format!(
            "PRAGMA journal_mode = OFF; BEGIN; CREATE TABLE spool ({columns})"
        ))?;
        let insert = format!("INSERT INTO spool VALUES ({})", vec!["?"; width].join(", "));
        Ok(Self { connection, insert, rows_taken: 0 })
    }
}
