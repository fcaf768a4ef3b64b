//! The routes, and the workers that keep long requests from holding up short ones.

use std::sync::Arc;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::{Path, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, patch, post, put};
use mortise_configurator::Budget;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tokio::sync::Semaphore;

use crate::change::Finished;
use crate::engines::Pairs;
use crate::guard::{self, Guard};
use crate::inputs::Kind;
use crate::projects::{Project, Projects};
use crate::refusal::{Answer, Refusal};
use crate::{assets, downloads, element, form, meshes, product, steps, view};

const MOST_FILE_MIB: usize = 256;
const MOST_JSON_MIB: usize = 8;

/// Each has workers of its own.
#[derive(Clone, Copy)]
enum Lane {
    Steps,
    Counts,
    Previews,
    Searches,
    Buildings,
}

struct App {
    projects: Arc<Projects>,
    lanes: [Arc<Semaphore>; 5],
    /// An upload is in memory until it is written.
    uploads: Semaphore,
}

type Shared = State<Arc<App>>;

pub(crate) fn router(projects: Arc<Projects>, guard: Guard) -> Router {
    let workers = std::thread::available_parallelism().map_or(2, usize::from).clamp(2, 8);
    let lanes = [(); 5].map(|()| Arc::new(Semaphore::new(workers)));
    Router::new()
        .route("/api/projects", post(create))
        .route("/api/projects/{id}", get(show).delete(close))
        .route("/api/projects/{id}/files/{name}", put(upload).delete(remove))
        .route("/api/projects/{id}/picks", patch(configure))
        .route("/api/projects/{id}/elements/{global_id}", get(show_element))
        .route("/api/projects/{id}/meshes/{part}", get(show_meshes))
        .route("/api/projects/{id}/downloads/{kind}", get(download))
        .route("/api/projects/{id}/family/{question}", post(ask))
        .fallback(assets::file)
        .layer(axum::middleware::from_fn_with_state(guard, guard::check))
        .with_state(Arc::new(App { projects, lanes, uploads: Semaphore::new(4) }))
}

/// Stops a search whose client has gone.
struct CancelOnDrop(Budget);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

enum Reply {
    Json(Value),
    Bytes(Bytes),
}

impl App {
    async fn work(
        &self,
        id: &str,
        lane: Lane,
        work: impl FnOnce(&Project, &Projects, &Budget) -> Answer<Reply> + Send + 'static,
    ) -> Answer<Response> {
        let (project, projects) = (self.projects.get(id)?, Arc::clone(&self.projects));
        let (prefix, patience) = (project.prefix(), projects.terms.time_limit.saturating_mul(3));
        let turn = tokio::time::timeout(patience, Arc::clone(&self.lanes[lane as usize]).acquire_owned()).await;
        let turn = turn.map_err(|_| Refusal::new(StatusCode::SERVICE_UNAVAILABLE, "the server is busy; try again"))?;
        let budget = Budget::unlimited().within(projects.terms.time_limit);
        let _cancel = CancelOnDrop(budget.clone());
        let done = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            match work(&project, &projects, &budget) {
                Ok(Reply::Json(value)) => Ok(json_response(&value, &prefix)),
                Ok(Reply::Bytes(bytes)) => {
                    Ok(([(header::CONTENT_TYPE, "application/octet-stream")], bytes).into_response())
                }
                Err(mut refusal) => {
                    refusal.reasons.iter_mut().for_each(|reason| *reason = reason.replace(&prefix, ""));
                    Err(refusal)
                }
            }
        });
        done.await.map_err(|error| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, error.to_string()))?
    }
}

/// Uploads are named as the user named them, without the folder in `prefix`.
fn json_response(value: &Value, prefix: &str) -> Response {
    let text = value.to_string().replace(json!(prefix).to_string().trim_matches('"'), "");
    ([(header::CONTENT_TYPE, "application/json")], text).into_response()
}

async fn bytes(body: Body, most_mib: usize) -> Answer<Bytes> {
    use axum::body::HttpBody;
    let too_large =
        || Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, format!("this request may have at most {most_mib} MiB"));
    if body.size_hint().lower() > (most_mib as u64) << 20 {
        return Err(too_large());
    }
    let read = tokio::time::timeout(std::time::Duration::from_secs(600), axum::body::to_bytes(body, most_mib << 20));
    read.await
        .map_err(|_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "the request came too slowly"))?
        .map_err(|_| too_large())
}

async fn parsed<T: DeserializeOwned>(body: Body) -> Answer<T> {
    serde_json::from_slice(&bytes(body, MOST_JSON_MIB).await?)
        .map_err(|error| Refusal::new(StatusCode::BAD_REQUEST, format!("this is not a request: {error}")))
}

fn shown(project: &Project) -> Reply {
    Reply::Json(view::project(project))
}

async fn create(State(app): Shared) -> Answer<Response> {
    let id = app.projects.create()?.id.clone();
    show(State(app), Path(id)).await
}

async fn show(State(app): Shared, Path(id): Path<String>) -> Answer<Response> {
    app.work(&id, Lane::Steps, |project, _, _| Ok(shown(project))).await
}

async fn close(State(app): Shared, Path(id): Path<String>) -> StatusCode {
    app.projects.close(&id);
    StatusCode::NO_CONTENT
}

async fn upload(State(app): Shared, Path((id, name)): Path<(String, String)>, body: Body) -> Answer<Response> {
    app.projects.get(&id)?;
    let _turn = app.uploads.acquire().await;
    let content = bytes(body, MOST_FILE_MIB).await?;
    app.work(&id, Lane::Buildings, move |project, projects, _| {
        projects.check_room(content.len())?;
        project.upload(&name, &content, &projects.terms).map(|()| shown(project))
    })
    .await
}

async fn remove(State(app): Shared, Path((id, name)): Path<(String, String)>) -> Answer<Response> {
    app.work(&id, Lane::Buildings, move |project, all, _| project.remove(&name, &all.terms).map(|()| shown(project)))
        .await
}

async fn configure(State(app): Shared, Path(id): Path<String>, body: Body) -> Answer<Response> {
    let picks = parsed(body).await?;
    app.work(&id, Lane::Buildings, |project, all, _| project.configure(picks, &all.terms).map(|()| shown(project)))
        .await
}

async fn show_element(State(app): Shared, Path((id, wanted)): Path<(String, String)>) -> Answer<Response> {
    app.work(&id, Lane::Previews, move |project, all, budget| {
        element::describe(&project.state(), &wanted, &all.terms, budget).map(Reply::Json)
    })
    .await
}

async fn show_meshes(State(app): Shared, Path((id, part)): Path<(String, String)>) -> Answer<Response> {
    app.work(&id, Lane::Buildings, move |project, _, _| {
        let state = project.state();
        let meshes = match (&*part, state.inputs.of_kind(Kind::Model).next(), &state.result) {
            ("model", Some(model), _) => model.meshes.get_or_init(|| meshes::of_model(&model.path, |_| true)),
            ("products", _, Some(built)) => built.meshes.get_or_init(|| {
                let configured = built.done.run.elements.iter().filter(|outcome| outcome.status.variant().is_some());
                let ids: std::collections::HashSet<_> = configured.map(|outcome| &*outcome.global_id).collect();
                meshes::of_model(&built.model, |id| ids.contains(id))
            }),
            _ => return Err(Refusal::invalid("meshes are of the `model` or the `products` of an open building")),
        };
        meshes.clone().map(Reply::Bytes)
    })
    .await
}

async fn download(State(app): Shared, Path((id, kind)): Path<(String, String)>) -> Answer<Response> {
    app.work(&id, Lane::Buildings, move |project, all, _| {
        downloads::content(&project.state(), &kind, &all.terms).map(|content| Reply::Bytes(content.into()))
    })
    .await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Question {
    family: String,
    #[serde(default)]
    choices: Pairs,
    #[serde(default)]
    request: Value,
    #[serde(default)]
    values: Pairs,
}

async fn ask(State(app): Shared, Path((id, kind)): Path<(String, String)>, body: Body) -> Answer<Response> {
    let question: Question = parsed(body).await?;
    let lane = match (&*kind, question.request["op"].as_str()) {
        ("alternatives", _) | ("step", Some("count")) => Lane::Counts,
        ("step", Some("complete" | "plan")) => Lane::Searches,
        ("preview", _) => Lane::Previews,
        ("form" | "step", _) => Lane::Steps,
        _ => Lane::Searches,
    };
    app.work(&id, lane, move |project, all, budget| {
        let (state, formats) = (project.state(), &all.terms.formats);
        let engines = state.inputs.family(&question.family)?;
        let (family, choices) = (&engines.family, &engines.read(&question.choices)?);
        let answer = match &*kind {
            "form" => Ok(form::describe(family)),
            "step" => steps::step(&engines, choices, &question.request, budget),
            "alternatives" => steps::alternatives(&engines, choices, budget),
            "preview" => product::preview(&engines, choices, budget),
            "product" => product::product(family, choices, budget),
            "chart" => product::chart(family, choices, formats, budget),
            "change" => {
                Finished::open(&state.inputs, family, choices, budget)?.change(&question.values, formats, budget)
            }
            _ => Err(Refusal::new(StatusCode::NOT_FOUND, "there is no such route")),
        };
        answer.map(Reply::Json)
    })
    .await
}
