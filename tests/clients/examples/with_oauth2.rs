//! Logs in with the `oauth2` crate.

mod site;

use oauth2::{AuthUrl, ClientId, ClientSecret, CsrfToken, RedirectUrl, TokenUrl, basic::BasicClient, ureq};

fn main() -> anyhow::Result<()> {
    let [server, id, secret, redirect_uri] = site::arguments()?;
    let client = BasicClient::new(ClientId::new(id))
        .set_client_secret(ClientSecret::new(secret))
        .set_auth_uri(AuthUrl::new(format!("{server}/oauth/authorization"))?)
        .set_token_uri(TokenUrl::new(format!("{server}/oauth/token"))?)
        .set_redirect_uri(RedirectUrl::new(redirect_uri)?);
    let (url, state) = client.authorize_url(CsrfToken::new_random).url();
    let tokens = client.exchange_code(site::visit(&url, &state)?).request(&ureq::agent())?;
    println!("{}", serde_json::to_string(&tokens)?);
    Ok(())
}
