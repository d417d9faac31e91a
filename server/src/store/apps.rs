//! Applications.

use super::{
    Result, Store,
    sql::{FromRow, Row, Sql, values},
    users::select_user,
};
use crate::model::{Access, App, AppSettings, Digest, Event, Time, User};

impl FromRow for App {
    fn from_row(row: &mut Row) -> Result<Self> {
        Ok(Self {
            client_id: row.take()?,
            settings: AppSettings {
                name: row.take()?,
                redirect_uris: row.take::<String>()?.lines().map(str::to_owned).collect(),
                access: row.take()?,
                phone_login: row.take()?,
                require_pkce: row.take()?,
                id_token_alg: row.take()?,
            },
            secret: row.take()?,
            previous_secret: match row.take()? {
                (Some(hash), until) => Some((hash, Option::unwrap_or(until, Time(0)))),
                (None, _) => None,
            },
            disabled: row.take()?,
            created_at: row.take()?,
        })
    }
}

pub(super) fn find(sql: &dyn Sql, client_id: &str) -> Result<Option<App>> {
    sql.first("SELECT * FROM apps WHERE client_id = ?1", values![client_id.to_owned()])
}

/// Whether the application's access setting lets the user in.
pub(super) fn admits(sql: &dyn Sql, client_id: &str, user_id: &str) -> Result<bool> {
    let admitted = sql.count(
        "SELECT COUNT(*) FROM apps WHERE client_id = ?1 AND (access = 'all'
         OR EXISTS (SELECT 1 FROM members WHERE client_id = ?1 AND user_id = ?2))",
        values![client_id.to_owned(), user_id.to_owned()],
    )?;
    Ok(admitted > 0)
}

/// Ends the codes and tokens that the application's settings no longer allow.
fn revoke_disallowed(sql: &dyn Sql, client_id: &str) -> Result<()> {
    let Some(app) = find(sql, client_id)? else { return Ok(()) };
    let statement = if app.disabled {
        "UPDATE grants SET revoked = 1 WHERE client_id = ?1 AND revoked = 0"
    } else if app.settings.access == Access::Chosen {
        "UPDATE grants SET revoked = 1 WHERE client_id = ?1 AND revoked = 0
         AND user_id NOT IN (SELECT user_id FROM members WHERE client_id = ?1)"
    } else {
        return Ok(());
    };
    sql.execute(statement, values![app.client_id]).map(drop)
}

/// The changes return false when the application does not exist.
impl Store {
    pub async fn app(&self, client_id: &str) -> Result<Option<App>> {
        let client_id = client_id.to_owned();
        self.read(move |sql| find(sql, &client_id)).await
    }

    pub async fn apps(&self) -> Result<Vec<App>> {
        self.scan(|sql| sql.all("SELECT * FROM apps ORDER BY LOWER(name), client_id", &[])).await
    }

    pub async fn admits(&self, client_id: &str, user_id: &str) -> Result<bool> {
        let (client_id, user_id) = (client_id.to_owned(), user_id.to_owned());
        self.read(move |sql| admits(sql, &client_id, &user_id)).await
    }

    /// False when the client id is taken.
    pub async fn add_app(&self, app: App, event: Event) -> Result<bool> {
        self.change(event, move |sql| {
            let App { client_id, settings: s, secret, created_at, .. } = app;
            sql.changed(
                "INSERT INTO apps VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, NULL, NULL, 0, ?9)
                 ON CONFLICT DO NOTHING",
                values![
                    client_id,
                    s.name,
                    s.redirect_uris.join("\n"),
                    s.access,
                    s.phone_login,
                    s.require_pkce,
                    s.id_token_alg,
                    secret,
                    created_at
                ],
            )
        })
        .await
    }

    /// Also false when the settings are no longer those of `seen`.
    pub async fn edit_app(&self, seen: App, s: AppSettings, event: Event) -> Result<bool> {
        self.change(event, move |sql| {
            let client_id = seen.client_id;
            if find(sql, &client_id)?.is_none_or(|app| app.settings != seen.settings) {
                return Ok(false);
            }
            let found = sql.changed(
                "UPDATE apps SET name = ?2, redirect_uris = ?3, access = ?4, phone_login = ?5,
                 require_pkce = ?6, id_token_alg = ?7 WHERE client_id = ?1",
                values![
                    client_id,
                    s.name,
                    s.redirect_uris.join("\n"),
                    s.access,
                    s.phone_login,
                    s.require_pkce,
                    s.id_token_alg
                ],
            )?;
            revoke_disallowed(sql, &client_id)?;
            Ok(found)
        })
        .await
    }

    /// Replaces the secret. The old one keeps working until `overlap_until`, if that is given.
    pub async fn rotate_secret(
        &self,
        client_id: String,
        secret: Digest,
        overlap_until: Option<Time>,
        event: Event,
    ) -> Result<bool> {
        self.change(event, move |sql| {
            sql.changed(
                "UPDATE apps SET previous_secret_hash = secret_hash, secret_hash = ?2,
                 previous_secret_until = ?3 WHERE client_id = ?1",
                values![client_id, secret, overlap_until],
            )
        })
        .await
    }

    pub async fn set_app_disabled(&self, client_id: String, disabled: bool, event: Event) -> Result<bool> {
        self.change(event, move |sql| {
            let found = sql.changed(
                "UPDATE apps SET disabled = ?2 WHERE client_id = ?1",
                values![client_id, disabled],
            )?;
            revoke_disallowed(sql, &client_id)?;
            Ok(found)
        })
        .await
    }

    /// The users chosen for an application.
    pub async fn members(&self, client_id: &str, offset: i64, limit: i64) -> Result<Vec<User>> {
        let client_id = client_id.to_owned();
        self.scan(move |sql| {
            sql.all(
                select_user!(
                    " FROM members m JOIN users u ON u.id = m.user_id WHERE m.client_id = ?1
                     ORDER BY u.folded_email LIMIT ?2 OFFSET ?3"
                ),
                values![client_id, limit, offset],
            )
        })
        .await
    }

    /// False when it was so already, too.
    pub async fn set_member(
        &self,
        client_id: String,
        user_id: String,
        member: bool,
        event: Event,
    ) -> Result<bool> {
        self.change(event, move |sql| {
            let statement = if member {
                "INSERT INTO members SELECT a.client_id, u.id FROM apps a, users u
                 WHERE a.client_id = ?1 AND u.id = ?2 ON CONFLICT DO NOTHING"
            } else {
                "DELETE FROM members WHERE client_id = ?1 AND user_id = ?2"
            };
            let changed = sql.changed(statement, values![client_id, user_id])?;
            if !member {
                revoke_disallowed(sql, &client_id)?;
            }
            Ok(changed)
        })
        .await
    }

    pub async fn remove_app(&self, client_id: String, event: Event) -> Result<bool> {
        self.change(event, move |sql| {
            sql.changed("DELETE FROM apps WHERE client_id = ?1", values![client_id])
        })
        .await
    }
}
