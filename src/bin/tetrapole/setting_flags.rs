use clap::{Arg, ArgMatches, Args, Command, Error, FromArgMatches};
use tetrapole::Settings;
use tetrapole::experiment::words::{Word, setting_word};
use tetrapole::solver::Control;

/// Those of the solver's settings that were given as flags.
#[derive(Default)]
pub struct SettingFlags(pub Vec<Word>);

impl Args for SettingFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Settings::default().values().map(|(setting, usual)| {
            let help = setting.help.trim_end_matches('.');
            let flag = Arg::new(setting.key).long(setting.key);
            match setting.control {
                Control::Slider { .. } => {
                    flag.value_name("N").allow_negative_numbers(true).help(help)
                }
                Control::Choice { options } => {
                    let words: Vec<_> = options.iter().map(|option| option.0).collect();
                    let help = format!("{help} [default: {}]", setting_word(&usual));
                    flag.value_name(words.join("|")).help(help)
                }
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SettingFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let given = |key: &str| Some((key.into(), matches.get_one::<String>(key)?.clone()));
        Ok(Self(Settings::ALL.iter().filter_map(|setting| given(setting.key)).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        self.0.extend(Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}
