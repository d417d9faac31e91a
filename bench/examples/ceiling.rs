//! An empty warp handler: the most that any warp server could answer here.

use hyper_util::{rt::TokioIo, service::TowerToHyperService};
use warp::Filter;

#[tokio::main(flavor = "current_thread")]
async fn main() -> anyhow::Result<()> {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
    println!("listening on {}", listener.local_addr()?);
    let service = TowerToHyperService::new(warp::service(warp::any().map(|| "ok")));
    loop {
        let (stream, _) = listener.accept().await?;
        stream.set_nodelay(true)?;
        tokio::spawn(
            hyper::server::conn::http1::Builder::new().serve_connection(TokioIo::new(stream), service),
        );
    }
}
