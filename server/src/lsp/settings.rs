//! The user's settings, from the section `hop`.

use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::lsp_types::{ConfigurationItem, MessageType};

use super::server::Server;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Settings {
    pub(super) definition_hints: bool,
    pub(super) local_hints: bool,
    pub(super) parameter_hints: bool,
    pub(super) max_hint_length: usize,
    pub(super) run_lenses: bool,
    pub(super) type_lenses: bool,
    pub(super) checks_workspace: bool,
    pub(super) run_seconds: f64,
    pub(super) run_megabytes: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            definition_hints: true,
            local_hints: true,
            parameter_hints: false,
            max_hint_length: 40,
            run_lenses: true,
            type_lenses: false,
            checks_workspace: true,
            run_seconds: 10.0,
            run_megabytes: 1024,
        }
    }
}

impl Server {
    pub(super) async fn fetch_settings(self) {
        let section = ConfigurationItem { scope_uri: None, section: Some("hop".into()) };
        if let Some(values) = self.client.configuration(vec![section]).await.iter().flatten().next() {
            self.configure(values);
        }
    }

    pub(super) fn configure(&self, values: &Value) {
        let mut settings = self.initial_settings.get().copied().unwrap_or_default();
        for complaint in settings.update(values) {
            self.show(MessageType::WARNING, complaint);
        }
        if settings != self.settings() {
            self.workspace().change_session().settings = settings;
            self.stale.notify_one();
        }
    }
}

impl Settings {
    /// Takes what `values` sets, and returns a complaint about each value of the wrong type.
    fn update(&mut self, values: &Value) -> Vec<String> {
        let values = values.get("hop").unwrap_or(values);
        let results = [
            read(values, "inlayHints.definitions", &mut self.definition_hints),
            read(values, "inlayHints.locals", &mut self.local_hints),
            read(values, "inlayHints.parameters", &mut self.parameter_hints),
            read(values, "inlayHints.maxLength", &mut self.max_hint_length),
            read(values, "codeLens.run", &mut self.run_lenses),
            read(values, "codeLens.types", &mut self.type_lenses),
            read(values, "diagnostics.workspace", &mut self.checks_workspace),
            read(values, "run.timeoutSeconds", &mut self.run_seconds),
            read(values, "run.memoryMegabytes", &mut self.run_megabytes),
        ];
        results.into_iter().filter_map(Result::err).collect()
    }
}

/// A name's parts may be nested, or joined by dots.
fn read<T: DeserializeOwned>(values: &Value, name: &str, setting: &mut T) -> Result<(), String> {
    let value = values.get(name).unwrap_or_else(|| name.split('.').fold(values, |value, key| &value[key]));
    if !value.is_null() {
        *setting =
            T::deserialize(value).map_err(|error| format!("the setting `hop.{name}` is ignored: {error}"))?;
    }
    Ok(())
}
