//! Logs in with the `openidconnect` crate, configured by discovery alone.

mod site;

use anyhow::Context;
use openidconnect::{
    ClientId, ClientSecret, CsrfToken, IssuerUrl, Nonce, OAuth2TokenResponse, PkceCodeChallenge, RedirectUrl,
    Scope, TokenResponse,
    core::{CoreAuthenticationFlow, CoreClient, CoreProviderMetadata, CoreUserInfoClaims},
    ureq,
};

fn main() -> anyhow::Result<()> {
    let [server, id, secret, redirect_uri] = site::arguments()?;
    let http = ureq::agent();
    let provider = CoreProviderMetadata::discover(&IssuerUrl::new(server)?, &http)?;
    let client =
        CoreClient::from_provider_metadata(provider, ClientId::new(id), Some(ClientSecret::new(secret)))
            .set_redirect_uri(RedirectUrl::new(redirect_uri)?);

    let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
    let (url, state, nonce) = client
        .authorize_url(CoreAuthenticationFlow::AuthorizationCode, CsrfToken::new_random, Nonce::new_random)
        .add_scopes(["email", "profile"].map(|name| Scope::new(name.into())))
        .set_pkce_challenge(challenge)
        .url();
    let tokens =
        client.exchange_code(site::visit(&url, &state)?)?.set_pkce_verifier(verifier).request(&http)?;

    let id_token =
        tokens.id_token().context("there is no ID token")?.claims(&client.id_token_verifier(), &nonce)?;
    let userinfo: CoreUserInfoClaims =
        client.user_info(tokens.access_token().clone(), Some(id_token.subject().clone()))?.request(&http)?;
    println!("{}", serde_json::json!({ "id_token": id_token, "userinfo": userinfo }));
    Ok(())
}
