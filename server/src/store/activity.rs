//! The activity log.

use std::time::Duration;

use super::{
    Result, Store,
    sql::{Sql, values},
};
use crate::model::{Digest, Event, EventKind, Secret, folded, minutes};

/// Refusals with the same cause, application and user share one row for this long.
const LIKENESS_WINDOW: Duration = minutes(10);

pub(super) fn record(sql: &dyn Sql, event: &Event) -> Result<()> {
    let Event { at, kind, detail, user, client_id, actor, method, address, count } = event.clone();
    let likeness = (kind == EventKind::Refusal).then(|| {
        let window = at.0 / LIKENESS_WINDOW.as_millis() as i64;
        Digest::of(format!("{window} {detail:?} {user:?} {client_id:?}"))
    });
    let email = user.as_deref().map(folded);
    // An insert does nothing if another write took the row number or the likeness first.
    loop {
        let counted = likeness.is_some()
            && sql.changed(
                "UPDATE activity SET count = count + 1, at = ?2, address = ?3 WHERE likeness = ?1",
                values![likeness, at, address],
            )?;
        let row = Secret::new(at).row;
        if counted
            || sql.changed(
                "INSERT INTO activity VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)
                 ON CONFLICT DO NOTHING",
                values![row, at, kind, detail, email, client_id, actor, method, address, count, likeness],
            )?
        {
            return Ok(());
        }
    }
}

impl Store {
    pub async fn record(&self, event: Event) -> Result<()> {
        self.write(move |sql| record(sql, &event)).await
    }
}
