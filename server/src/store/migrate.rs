//! Brings a database's tables up to this version's format.
//!
//! One list of files serves both databases, which is why no migration crate is used.

use super::{
    Error, Result,
    sql::{Sql, values},
};

/// Format version N is the result of the first N files. A released file is never edited.
pub const MIGRATIONS: &[&str] = &[include_str!("../../migrations/0001_initial.sql")];

/// The database's format version. A newer one than ours is an error.
fn version(sql: &dyn Sql) -> Result<usize> {
    let found = sql.count("SELECT COALESCE(MAX(version), 0) FROM twlogin_format", &[])? as usize;
    if found > MIGRATIONS.len() {
        return Err(Error::Failed(format!(
            "it was written by a newer twlogin (format {found}; this one reads up to {}) and was \
             left untouched. Upgrade twlogin, or restore a backup made by this version",
            MIGRATIONS.len()
        )));
    }
    Ok(found)
}

pub fn is_outdated(sql: &dyn Sql) -> Result<bool> {
    Ok(version(sql)? < MIGRATIONS.len())
}

/// Runs in the caller's transaction, so a refusal or a failure leaves the database as it was.
pub fn migrate(sql: &dyn Sql) -> Result<()> {
    sql.script("CREATE TABLE IF NOT EXISTS twlogin_format (version INTEGER PRIMARY KEY)")?;
    for (number, migration) in (1_i64..).zip(MIGRATIONS).skip(version(sql)?) {
        sql.script(migration)?;
        sql.execute("INSERT INTO twlogin_format VALUES (?1)", values![number])?;
    }
    Ok(())
}
