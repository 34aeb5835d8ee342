//! Connections: how many, and for how long.

use std::error::Error;
use std::io;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};
use tokio_rustls::TlsAcceptor;

use crate::failures::FailureLog;
use crate::limits::Limits;

pub async fn serve(
    listener: TcpListener,
    tls: Option<TlsAcceptor>,
    router: Router,
    limits: Limits,
    failures: Arc<FailureLog>,
) {
    let places = Arc::new(Semaphore::new(limits.connections));
    while let Ok(place) = places.clone().acquire_owned().await {
        let (stream, client) = match listener.accept().await {
            Ok(accepted) => accepted,
            Err(error) => {
                failures.report("a connection could not be accepted", None, &error);
                // Out of file handles, most likely: some will be free soon.
                sleep(Duration::from_millis(100)).await;
                continue;
            }
        };
        let (tls, router, failures) = (tls.clone(), router.clone(), failures.clone());
        tokio::spawn(async move {
            let report = |what, error: &io::Error| failures.report(what, Some(client), error);
            if let Err(error) = stream.set_nodelay(true) {
                report("a connection could not be set up", &error);
            }
            let ended = match tls {
                None => converse(stream, router, limits).await,
                Some(tls) => match within(limits.patience, tls.accept(stream)).await {
                    Ok(stream) => converse(stream, router, limits).await,
                    Err(error) => return report("a TLS handshake failed", &error),
                },
            };
            match ended {
                Ok(()) => {}
                Err(error) if is_ordinary(&error) => tracing::debug!(%client, %error, "closed"),
                Err(error) => report("a connection failed", &error),
            }
            drop(place);
        });
    }
}

async fn within<T>(time: Duration, work: impl Future<Output = io::Result<T>>) -> io::Result<T> {
    timeout(time, work).await?
}

/// Sound clients, too, leave a connection idle, or drop it between requests with no goodbye.
fn is_ordinary(error: &io::Error) -> bool {
    use io::ErrorKind::{BrokenPipe, ConnectionReset, NotConnected, UnexpectedEof};
    let http = error.get_ref().and_then(|it| it.downcast_ref::<hyper::Error>());
    let cause = error.source().and_then(|it| it.downcast_ref()).map(io::Error::kind);
    http.is_some_and(hyper::Error::is_timeout)
        || matches!(cause, Some(BrokenPipe | ConnectionReset | NotConnected | UnexpectedEof))
}

async fn converse(
    stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static,
    router: Router,
    limits: Limits,
) -> io::Result<()> {
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(limits.patience);
    let mut connection =
        pin!(http.serve_connection(TokioIo::new(stream), TowerToHyperService::new(router)));
    if let Ok(ended) = timeout(limits.connection_age, &mut connection).await {
        return ended.map_err(io::Error::other);
    }
    connection.as_mut().graceful_shutdown();
    let last_answer = limits.upstream_patience + 2 * limits.patience;
    timeout(last_answer, connection).await?.map_err(io::Error::other)
}
