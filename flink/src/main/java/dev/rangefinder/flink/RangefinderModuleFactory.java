package dev.rangefinder.flink;

import dev.rangefinder.catalog.StatisticsCatalog;
import dev.rangefinder.flink.internal.module.RangefinderModule;
import java.nio.file.Path;
import java.util.Set;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.factories.FactoryUtil;
import org.apache.flink.table.factories.ModuleFactory;
import org.apache.flink.table.module.Module;

/** What Flink finds for {@code LOAD MODULE rangefinder WITH ('statistics' = 'FOLDER')}. */
public final class RangefinderModuleFactory implements ModuleFactory {
  private static final ConfigOption<String> STATISTICS =
      ConfigOptions.key("statistics")
          .stringType()
          .noDefaultValue()
          .withDescription("The folder of statistics, on the machine that plans statements.");

  @Override
  public String factoryIdentifier() {
    return "rangefinder";
  }

  @Override
  public Set<ConfigOption<?>> requiredOptions() {
    return Set.of(STATISTICS);
  }

  @Override
  public Set<ConfigOption<?>> optionalOptions() {
    return Set.of();
  }

  @Override
  public Module createModule(Context context) {
    FactoryUtil.ModuleFactoryHelper helper = FactoryUtil.createModuleFactoryHelper(this, context);
    helper.validate();
    String option = helper.getOptions().get(STATISTICS);
    if (option.isBlank() || option.contains("://")) {
      throw new ValidationException(
          "'statistics' must be the path of a folder on this machine, not '" + option + "'");
    }
    Path folder = Path.of(option).toAbsolutePath().normalize();
    // This refuses a path that is no folder now, and not at the first query.
    StatisticsCatalog.inFolder(folder);
    return RangefinderModule.load(folder, context.getConfiguration());
  }
}
