//! A client asks about one of its tokens (RFC 7662), or gives it up (RFC 7009).
//!
//! Another client's token is treated exactly like one that does not exist.

use serde_json::{Value, json};

use super::{Error, Params, authorization::ensure_enabled, claims::active_grant, client::Credentials};
use crate::{
    model::{Grant, GrantStage, Time},
    service::Service,
};

/// The active grant of the request's token, if it belongs to the client that asks.
pub async fn own_token(
    service: &Service,
    params: &Params,
    header: Option<&str>,
    now: Time,
) -> Result<Option<Grant>, Error> {
    let app = Credentials::read(params, header)?.authenticate(&service.store, now).await?;
    ensure_enabled(&app)?;
    // There is only one type of token, so the hint needs only to be well formed.
    params.get("token_type_hint")?;
    let grant = active_grant(&service.store, params.require("token")?, now).await?;
    Ok(grant.map(|(_, grant)| grant).filter(|grant| grant.request.client_id == app.client_id))
}

pub fn describe(service: &Service, grant: Option<Grant>) -> Value {
    let Some(Grant { stage: GrantStage::Token { issued_at, .. }, request, user_id, expires_at, .. }) = grant
    else {
        return json!({ "active": false });
    };
    json!({
        "active": true,
        "iss": service.public_url.as_str(),
        "client_id": request.client_id,
        "sub": user_id,
        "scope": request.scopes.to_string(),
        "token_type": "Bearer",
        "iat": issued_at.seconds(),
        "exp": expires_at.seconds(),
    })
}

pub async fn revoke(service: &Service, grant: Option<Grant>) -> Result<(), Error> {
    if let Some(grant) = grant {
        service.store.revoke_token(grant.row).await?;
    }
    Ok(())
}
