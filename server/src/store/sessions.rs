//! Sessions of the account page and the console.

use super::{
    Result, Store, activity, attempts,
    sql::values,
    users::{self, select_user},
};
use crate::model::{Area, Digest, Event, Id, Secret, Time, User};

impl Store {
    /// Turns an approved attempt into a session. Asking again replaces the session's secret.
    /// `None` when the approval or the session has ended, or the user may not enter.
    pub async fn start_session(
        &self,
        attempt: Id,
        user_id: String,
        area: Area,
        login: Event,
    ) -> Result<Option<Secret>> {
        self.write(move |sql| {
            let new = Secret::new(login.at);
            if !users::find(sql, &user_id)?.is_some_and(|user| area.admits(&user)) {
                return Ok(None);
            }
            let Some(row) = attempts::collect(sql, attempt, new.row)? else { return Ok(None) };
            if row != new.row {
                let again = Secret::for_row(row);
                let replaced = sql.changed(
                    "UPDATE sessions SET secret_hash = ?2 WHERE id = ?1",
                    values![row, again.digest()],
                )?;
                return Ok(replaced.then_some(again));
            }
            sql.execute(
                "INSERT INTO sessions VALUES (?1, ?2, ?3, ?4, ?5)",
                values![row, user_id, area, new.digest(), login.at + area.session_lifetime()],
            )?;
            activity::record(sql, &login)?;
            Ok(Some(new))
        })
        .await
    }

    /// The user of a session that is valid now.
    pub async fn session_user(&self, session: Secret, area: Area, now: Time) -> Result<Option<User>> {
        self.read(move |sql| {
            let found: Option<(User, Digest)> = sql.first(
                select_user!(
                    ", s.secret_hash FROM sessions s JOIN users u ON u.id = s.user_id
                     WHERE s.id = ?1 AND s.area = ?2 AND s.expires_at > ?3"
                ),
                values![session.row, area, now],
            )?;
            Ok(found
                .filter(|(user, hash)| *hash == session.digest() && area.admits(user))
                .map(|(user, _)| user))
        })
        .await
    }

    pub async fn end_session(&self, session: Secret) -> Result<()> {
        self.write(move |sql| sql.execute("DELETE FROM sessions WHERE id = ?1", values![session.row]))
            .await
            .map(drop)
    }
}
