//! Copies of a whole database.

use std::{fs::File, path::Path};

use super::{Error, Result, Store, sql::values};

impl Store {
    /// Writes a consistent copy to a new file. The file appears only when it is whole.
    pub async fn backup(&self, target: &Path) -> Result<()> {
        let target = std::path::absolute(target)?;
        if target.exists() {
            return Err(Error::Failed("the file exists; choose a new name".into()));
        }
        let folder = target.parent().unwrap_or(&target).to_owned();
        let partial = tempfile::Builder::new().prefix(".twlogin-backup").tempfile_in(&folder)?;
        let name = partial.path().to_string_lossy().into_owned();
        self.scan(move |sql| sql.execute("VACUUM INTO ?1", values![name])).await?;
        partial.as_file().sync_all()?;
        partial.persist_noclobber(target).map_err(|failure| failure.error)?;
        // Makes the new name durable too, where a folder can be opened.
        if let Ok(folder) = File::open(folder) {
            folder.sync_all()?;
        }
        Ok(())
    }
}
