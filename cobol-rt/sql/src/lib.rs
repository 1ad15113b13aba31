//! Rewrites Db2 and Oracle SQL for SQLite and PostgreSQL.
