//! `twlogin key`

use anyhow::Result;
use clap::Subcommand;
use serde_json::json;

use super::output::{Output, table};
use crate::{accounts::Operator, model::SigningKey};

#[derive(Subcommand)]
pub enum Command {
    /// List the published keys
    List,
    /// Sign with new keys from now on. The old ones stay published while their tokens live
    Rotate {
        /// The database may have leaked: withdraw the old keys at once, and end the logins in progress
        #[arg(long)]
        revoke: bool,
    },
}

impl Command {
    pub async fn run(self, operator: &Operator, output: Output) -> Result<()> {
        if let Self::Rotate { revoke } = self {
            operator.rotate_keys(revoke).await?;
        }
        let describe = |key: &SigningKey| {
            json!({
                "kid": key.id,
                "alg": key.algorithm,
                "created_at": key.created_at.to_string(),
                "published_until": key.published_until.map(|time| time.to_string()),
            })
        };
        let keys: Vec<_> = operator.store.published_keys(operator.now).await?.iter().map(describe).collect();
        let none = "There are no keys yet. The server makes them when they are first needed.";
        output.done(&table(&keys, &["kid", "alg", "created_at", "published_until"], none), &keys)
    }
}
