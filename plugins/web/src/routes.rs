//! The routes, and the workers that keep long requests from holding up short ones.

use std::sync::Arc;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::{Path, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, patch, post, put};
use mortise_host::Pairs;
use mortise_suite::page::change::Finished;
use mortise_suite::page::{downloads, element, form, meshes, product};
use mortise_suite::{Budget, Model};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tokio::sync::Semaphore;

use crate::guard::{self, Guard};
use crate::inputs::Kind;
use crate::refusal::{Answer, Refusal};
use crate::state::Picks;
use crate::workspace::Workspace;
use crate::workspaces::Workspaces;
use crate::{assets, view};

const MOST_FILE_MIB: usize = 256;
const MOST_JSON_MIB: usize = 8;

/// Each has workers of its own.
#[derive(Clone, Copy)]
enum Lane {
    Steps,
    Counts,
    Previews,
    Searches,
    Decisions,
    Buildings,
}

struct App {
    workspaces: Arc<Workspaces>,
    lanes: [Arc<Semaphore>; 6],
    /// An upload is in memory until it is written.
    uploads: Semaphore,
}

type Shared = State<Arc<App>>;

pub(crate) fn router(workspaces: Arc<Workspaces>, guard: Guard) -> Router {
    let workers = std::thread::available_parallelism().map_or(2, usize::from).clamp(2, 8);
    let lanes = [(); 6].map(|()| Arc::new(Semaphore::new(workers)));
    Router::new()
        .route("/api/projects", post(create))
        .route("/api/projects/{id}", get(show).delete(close))
        .route("/api/projects/{id}/files/{name}", put(upload).delete(remove))
        .route("/api/projects/{id}/picks", patch(configure))
        .route("/api/projects/{id}/decisions", patch(decide))
        .route("/api/projects/{id}/review", get(review))
        .route("/api/projects/{id}/form", post(show_form))
        .route("/api/projects/{id}/elements/{global_id}", get(show_element))
        .route("/api/projects/{id}/meshes/{part}", get(show_meshes))
        .route("/api/projects/{id}/downloads/{kind}", get(download))
        .route("/api/projects/{id}/family/{question}", post(ask))
        .fallback(assets::file)
        .layer(axum::middleware::from_fn_with_state(guard, guard::check))
        .with_state(Arc::new(App { workspaces, lanes, uploads: Semaphore::new(4) }))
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
        work: impl FnOnce(&Workspace, &Workspaces, &Budget) -> Answer<Reply> + Send + 'static,
    ) -> Answer<Response> {
        let (workspace, workspaces) = (self.workspaces.get(id)?, Arc::clone(&self.workspaces));
        let (prefix, patience) = (workspace.prefix(), workspaces.terms.time_limit.saturating_mul(3));
        let turn = tokio::time::timeout(patience, Arc::clone(&self.lanes[lane as usize]).acquire_owned()).await;
        let turn = turn.map_err(|_| Refusal::new(StatusCode::SERVICE_UNAVAILABLE, "the server is busy; try again"))?;
        // On a building, the time limit holds for each product.
        let budget = match lane {
            Lane::Decisions | Lane::Buildings => Budget::unlimited(),
            _ => Budget::unlimited().within(workspaces.terms.time_limit),
        };
        let _cancel = CancelOnDrop(budget.clone());
        let done = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            match work(&workspace, &workspaces, &budget) {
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

fn shown(workspace: &Workspace, all: &Workspaces) -> Reply {
    Reply::Json(view::whole(workspace, &all.terms))
}

async fn create(State(app): Shared) -> Answer<Response> {
    let id = app.workspaces.create()?.id.clone();
    show(State(app), Path(id)).await
}

async fn show(State(app): Shared, Path(id): Path<String>) -> Answer<Response> {
    app.work(&id, Lane::Decisions, |workspace, all, _| Ok(shown(workspace, all))).await
}

async fn close(State(app): Shared, Path(id): Path<String>) -> StatusCode {
    app.workspaces.close(&id);
    StatusCode::NO_CONTENT
}

async fn upload(State(app): Shared, Path((id, name)): Path<(String, String)>, body: Body) -> Answer<Response> {
    app.workspaces.get(&id)?;
    let _turn = app.uploads.acquire().await;
    let content = bytes(body, MOST_FILE_MIB).await?;
    app.work(&id, Lane::Buildings, move |workspace, workspaces, _| {
        workspaces.check_room(content.len())?;
        workspace.upload(&name, &content, &workspaces.terms).map(|()| shown(workspace, workspaces))
    })
    .await
}

async fn remove(State(app): Shared, Path((id, name)): Path<(String, String)>) -> Answer<Response> {
    app.work(&id, Lane::Buildings, move |workspace, all, _| {
        workspace.remove(&name, &all.terms).map(|()| shown(workspace, all))
    })
    .await
}

async fn configure(State(app): Shared, Path(id): Path<String>, body: Body) -> Answer<Response> {
    let picks: Picks = parsed(body).await?;
    app.work(&id, Lane::Buildings, move |workspace, all, _| {
        let can_be_written =
            |state: &crate::state::State| state.project.iter().try_for_each(|_| state.written(&all.terms).map(drop));
        workspace.decide(&picks, &Budget::unlimited(), can_be_written).map(|_| shown(workspace, all))
    })
    .await
}

async fn decide(State(app): Shared, Path(id): Path<String>, body: Body) -> Answer<Response> {
    let picks: Picks = parsed(body).await?;
    app.work(&id, Lane::Decisions, move |workspace, _, budget| {
        let decided = workspace.decide(&picks, budget, |_| Ok(()))?;
        Ok(Reply::Json(view::changes(&decided, &picks)))
    })
    .await
}

async fn review(State(app): Shared, Path(id): Path<String>) -> Answer<Response> {
    app.work(&id, Lane::Buildings, |workspace, all, _| {
        view::review(&*workspace.current_state()?, &all.terms).map(Reply::Json)
    })
    .await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Selection {
    elements: Vec<String>,
    family: Option<String>,
}

async fn show_form(State(app): Shared, Path(id): Path<String>, body: Body) -> Answer<Response> {
    let Selection { elements, family } = parsed(body).await?;
    app.work(&id, Lane::Previews, move |workspace, _, budget| {
        let state = workspace.current_state()?;
        let project = state.building()?;
        let form = project.form(&Vec::from_iter(elements.iter().map(String::as_str)), family.as_deref(), budget)?;
        Ok(Reply::Json(form::of_elements(&form, project.families())))
    })
    .await
}

async fn show_element(State(app): Shared, Path((id, wanted)): Path<(String, String)>) -> Answer<Response> {
    app.work(&id, Lane::Previews, move |workspace, _, budget| {
        let state = workspace.current_state()?;
        Ok(Reply::Json(element::describe(state.building()?, &wanted, |name| Ok(state.inputs.family(name)?), budget)?))
    })
    .await
}

async fn show_meshes(State(app): Shared, Path((id, part)): Path<(String, String)>) -> Answer<Response> {
    app.work(&id, Lane::Buildings, move |workspace, all, _| {
        let state = workspace.current_state()?;
        let model = state.inputs.of_kind(Kind::Model).find_map(|input| Some((input.model.as_ref()?, &input.meshes)));
        let meshes = match (&*part, model, &state.project) {
            ("model", Some((model, known)), _) => {
                known.get_or_init(|| Ok(meshes::of_building(model.building(), |_| true)?.into()))
            }
            ("products", _, Some(project)) => {
                let written = state.written(&all.terms)?;
                let has_product = |id: &str| {
                    project.positions(id).iter().any(|at| project.outcomes()[*at].status.variant().is_some())
                };
                written.meshes.get_or_init(|| {
                    Ok(meshes::of_building(Model::open(&written.model)?.building(), has_product)?.into())
                })
            }
            _ => return Err(Refusal::invalid("meshes are of the `model` or the `products` of an open building")),
        };
        meshes.clone().map(Reply::Bytes)
    })
    .await
}

async fn download(State(app): Shared, Path((id, kind)): Path<(String, String)>) -> Answer<Response> {
    app.work(&id, Lane::Buildings, move |workspace, all, _| {
        let (state, terms) = (workspace.current_state()?, &all.terms);
        let content = match &*kind {
            "ifc" => std::fs::read(&state.written(terms)?.model)?,
            _ => downloads::content(state.building()?, &kind, &terms.formats, terms.scratch()?.path())?,
        };
        Ok(Reply::Bytes(content.into()))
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
    app.work(&id, lane, move |workspace, all, budget| {
        let (state, formats) = (workspace.current_state()?, &all.terms.formats);
        let engines = state.inputs.family(&question.family)?;
        let (family, choices) = (&engines.family, &engines.read(&question.choices)?);
        let answer = match &*kind {
            "form" => Ok(form::describe(family)),
            "step" => engines.step(choices, &question.request, budget),
            "alternatives" => engines.alternatives(choices, budget),
            "preview" => product::preview(&engines, choices, budget),
            "product" => product::product(family, choices, budget),
            "chart" => product::chart(family, choices, formats, budget),
            "change" => Finished::open(state.inputs.design()?, family, choices, budget)?.change(
                &question.values,
                formats,
                budget,
            ),
            _ => return Err(Refusal::new(StatusCode::NOT_FOUND, "there is no such route")),
        };
        Ok(Reply::Json(answer?))
    })
    .await
}
