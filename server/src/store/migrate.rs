//! Brings a database's tables up to this version's format.
//!
//! One list of files serves both databases, which is why no migration crate is used.

use super::{
    Error, Result,
    sql::{Sql, values},
};

/// Format version N is the result of the first N files. A released file is never edited.
pub const MIGRATIONS: &[&str] = &[include_str!("../../migrations/0001_initial.sql")];

/// Runs in the caller's transaction, so a refusal or a failure leaves the database as it was.
pub fn migrate(sql: &dyn Sql) -> Result<()> {
    sql.script("CREATE TABLE IF NOT EXISTS twlogin_format (version INTEGER PRIMARY KEY)")?;
    let found = sql.count("SELECT COALESCE(MAX(version), 0) FROM twlogin_format", &[])?;
    let known = MIGRATIONS.len() as i64;
    if found > known {
        return Err(Error::Failed(format!(
            "it was written by a newer twlogin (format {found}; this one reads up to {known}) and \
             was left untouched. Upgrade twlogin, or restore a backup made by this version"
        )));
    }
    for (version, migration) in (1_i64..).zip(MIGRATIONS).filter(|(version, _)| *version > found) {
        sql.script(migration)?;
        sql.execute("INSERT INTO twlogin_format VALUES (?1)", values![version])?;
    }
    Ok(())
}
