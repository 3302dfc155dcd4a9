package rapnet.app.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;
import rapnet.config.Setting;
import rapnet.config.Setting.Scope;
import rapnet.config.Settings;
import rapnet.config.Syntax;

/** A mixin that gives a command an option for each setting of some scopes. */
@Command
final class SettingOptions {
  // Of every command that this is mixed into. Only the one that runs has values.
  private final List<OptionSpec> options = new ArrayList<>();
  private final List<Setting<?>> offered;
  private final Map<String, String> ownHelp;

  /** {@code ownHelp} rewords settings, by name, that mean something else in this command. */
  SettingOptions(Map<String, String> ownHelp, Scope... scopes) {
    this.ownHelp = ownHelp;
    offered = Settings.of(scopes);
  }

  @Spec
  void addTo(CommandSpec command) {
    for (Setting<?> setting : offered) {
      Syntax<?> syntax = setting.syntax();
      OptionSpec option =
          OptionSpec.builder(setting.flag())
              .paramLabel(syntax.label())
              .description(ownHelp.getOrDefault(setting.name(), setting.help()))
              .type(
                  syntax.isFlag() ? Boolean.class : syntax.isList() ? String[].class : String.class)
              .build();
      options.add(option);
      command.addOption(option);
    }
  }

  /** What the command line gave. */
  Settings settings() {
    Settings settings = Settings.DEFAULTS;
    for (OptionSpec option : options) {
      Object value = option.getValue();
      if (value != null) {
        String text = value instanceof String[] list ? String.join(",", list) : value.toString();
        settings = settings.withText(Settings.named(option.longestName().substring(2)), text);
      }
    }
    return settings;
  }
}
