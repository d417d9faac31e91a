//! The token request: a code for an access token (RFC 6749 section 4.1.3).

use serde::Serialize;

use super::{
    Error, ErrorCode::*, Params, authorization::ensure_enabled, claims::IdToken, client::Credentials, ensure,
    pkce,
};
use crate::{
    model::{App, Grant, GrantStage, Scope, Secret, Time},
    service::Service,
};

pub struct TokenRequest<'a> {
    redirect_uri: Option<&'a str>,
    code_verifier: Option<&'a str>,
}

impl<'a> TokenRequest<'a> {
    pub fn read(params: &'a Params) -> Result<Self, Error> {
        let grant_type = params.require("grant_type")?;
        ensure(
            grant_type == "authorization_code",
            UnsupportedGrantType,
            "The grant_type must be authorization_code.",
        )?;
        params.require("code")?;
        Ok(Self { redirect_uri: params.get("redirect_uri")?, code_verifier: params.get("code_verifier")? })
    }
}

/// `timeout` and `state` are the 2013 API's.
#[derive(Serialize)]
pub struct Tokens {
    access_token: String,
    token_type: &'static str,
    expires_in: u64,
    timeout: u64,
    state: String,
    scope: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    id_token: Option<String>,
}

/// A refusal, with the grant's state if the client has proved that the grant is its own.
pub struct Failure {
    pub error: Error,
    pub state: String,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, state: String::new() }
    }
}

pub async fn exchange(
    service: &Service,
    params: &Params,
    header: Option<&str>,
    now: Time,
) -> Result<Tokens, Failure> {
    let request = TokenRequest::read(params);
    let client = async { Credentials::read(params, header)?.authenticate(&service.store, now).await };
    // What is wrong with the request itself comes first, whoever sent it.
    let app = client.await.map_err(|error| request.as_ref().err().cloned().unwrap_or(error))?;
    let own = own_grant(service, &app, params.text("code")).await;
    let result = async {
        let request = request?;
        ensure_enabled(&app)?;
        let (code, grant) = own.as_ref().map_err(Error::clone)?;
        redeem(service, &app, *code, grant, &request, now).await
    };
    match (result.await, &own) {
        (Ok(tokens), _) => Ok(tokens),
        (Err(error), Err(_)) => Err(error.into()),
        (Err(error), Ok((_, grant))) => {
            let user = if error.is_outage() {
                None
            } else {
                service.store.user(&grant.user_id).await.ok().flatten()
            };
            Err(Failure {
                error: Error { user: user.map(|user| user.email), ..error },
                state: state_of(grant),
            })
        }
    }
}

fn state_of(grant: &Grant) -> String {
    grant.request.state.clone().unwrap_or_default()
}

async fn own_grant(service: &Service, app: &App, code: &str) -> Result<(Secret, Grant), Error> {
    let unknown =
        || InvalidGrant.because("The code is unknown, expired long ago, or belongs to another client.");
    let no_such_code = || unknown().reason("The code is unknown, or expired more than ten minutes ago.");
    let code = Secret::parse(code).ok_or_else(no_such_code)?;
    let grant = service.store.grant(code.row).await?;
    let grant = grant.filter(|grant| grant.code == code.digest()).ok_or_else(no_such_code)?;
    if grant.request.client_id != app.client_id {
        return Err(unknown().reason("The code was issued to another application."));
    }
    Ok((code, grant))
}

async fn redeem(
    service: &Service,
    app: &App,
    code: Secret,
    grant: &Grant,
    request: &TokenRequest<'_>,
    now: Time,
) -> Result<Tokens, Error> {
    if matches!(grant.stage, GrantStage::Token { .. }) {
        return refuse_second_use(service, grant).await;
    }
    ensure(
        !grant.revoked,
        InvalidGrant,
        "The code was revoked: its user or application was disabled, access or a passkey was removed, or the login was cancelled.",
    )?;
    ensure(now < grant.expires_at, InvalidGrant, "The code has expired.")?;
    check_redirect_uri(grant, request)?;
    pkce::verify(grant.request.code_challenge.as_deref(), request.code_verifier)?;

    // Fetched first, so that a failure here leaves the code usable.
    let signer = if grant.request.scopes.has(Scope::OpenId) {
        let user = service
            .store
            .user(&grant.user_id)
            .await?
            .ok_or_else(|| InvalidGrant.because("The user was removed."))?;
        Some((service.keys.signer(&service.store, app.settings.id_token_alg, now).await?, user))
    } else {
        None
    };
    let (token, lifetime) = (Secret::for_row(grant.row), service.lifetimes.token);
    if !service.store.redeem_code(code, token.digest(), now, now + lifetime).await? {
        return refuse_second_use(service, grant).await;
    }
    Ok(Tokens {
        access_token: token.reveal(),
        token_type: "Bearer",
        expires_in: lifetime.as_secs(),
        timeout: lifetime.as_secs(),
        state: state_of(grant),
        scope: grant.request.scopes.to_string(),
        id_token: signer
            .map(|(signer, user)| signer.sign(&IdToken::of(service, &user, grant, now)))
            .transpose()?,
    })
}

/// One of the two users of the code may be a thief (RFC 6749 section 4.1.2).
async fn refuse_second_use(service: &Service, grant: &Grant) -> Result<Tokens, Error> {
    if !grant.revoked {
        service.store.revoke_token(grant.row).await?;
    }
    Err(InvalidGrant
        .because("The code was used before, or revoked just now. Any token that it gave is revoked."))
}

fn check_redirect_uri(grant: &Grant, request: &TokenRequest) -> Result<(), Error> {
    match request.redirect_uri {
        Some(uri) => ensure(
            uri == grant.request.redirect_uri,
            InvalidGrant,
            "The redirect_uri differs from the one in the authorization request.",
        ),
        None => ensure(
            !grant.request.redirect_uri_given,
            InvalidGrant,
            "The redirect_uri is missing, and the authorization request had one.",
        ),
    }
}
