package dev.rangefinder.internal.kind.clusters.place;

import dev.rangefinder.internal.toolkit.cell.CellFilter;
import dev.rangefinder.internal.toolkit.cell.Cells;
import dev.rangefinder.internal.toolkit.cell.MutableCell;
import dev.rangefinder.internal.toolkit.cell.RateSmoother;
import dev.rangefinder.internal.toolkit.io.ByteReader;
import dev.rangefinder.internal.toolkit.io.DecodeLimit;
import dev.rangefinder.internal.toolkit.io.Decoder;
import dev.rangefinder.internal.toolkit.region.Regions;
import dev.rangefinder.region.Region;
import dev.rangefinder.synopsis.Cell;
import dev.rangefinder.synopsis.CellList;
import dev.rangefinder.synopsis.Synopsis;
import dev.rangefinder.synopsis.SynopsisContext;
import dev.rangefinder.table.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The synopsis {@code clusters} of a group that has a place. Its bytes are:
 *
 * <pre>
 * for each place:  header | code of the tree, then of the outlines
 * for each column: resolution - 1
 * for each place:  code of the sample | each attribute's strength
 * zeros, if the {@link DecodeLimit} needs them
 * </pre>
 */
public final class PlaceClusters implements Synopsis {
  private final byte[] bytes;
  private final SynopsisContext context;
  private final List<PlaceModel> models;

  private PlaceClusters(byte[] bytes, SynopsisContext context, List<PlaceModel> models) {
    this.bytes = bytes;
    this.context = context;
    this.models = models;
  }

  /** Opens stored bytes. */
  public static PlaceClusters read(byte[] bytes, SynopsisContext context) {
    ByteReader in = new ByteReader(bytes);
    DecodeLimit limit = DecodeLimit.forBytes(bytes.length);
    List<Place> places = context.group().places();
    List<Cells> cells = new ArrayList<>();
    while (cells.size() < places.size()) {
      TreeHeader header = TreeHeader.read(in, context.rowCount());
      Decoder decoder = new Decoder(in);
      List<ClusterLeaf> leaves = TreeCodec.read(decoder, header, limit);
      OutlineCodec.code(decoder, header, limit, leaves, 0);
      cells.add(pack(header, leaves, new int[leaves.size()]));
    }
    int[] resolutions =
        context.group().columns().stream()
            .mapToInt(column -> 1 + in.readByte() % ColumnCodes.MAX_RESOLUTION)
            .toArray();
    List<ColumnCodes> columns = Attributes.columns(context, resolutions);
    List<PlaceModel> models = new ArrayList<>();
    for (int i = 0; i < places.size(); i++) {
      List<Attribute> attributes = Attributes.beside(i, context, cells, columns);
      CellSample sample =
          CellSample.code(
              new Decoder(in),
              limit,
              cells.get(i),
              attributes,
              Attributes.sampled(attributes),
              0,
              null);
      byte[] strengths = new byte[attributes.size()];
      for (int k = 0; k < strengths.length; k++) {
        strengths[k] = (byte) in.readIndex(RateSmoother.strengthCount());
      }
      models.add(new PlaceModel(places.get(i), cells.get(i), attributes, sample, strengths));
    }
    return new PlaceClusters(bytes, context, models);
  }

  /** Packs leaves as cells, and notes which cell each became. */
  static Cells pack(TreeHeader header, List<ClusterLeaf> leaves, int[] cellOfLeaf) {
    Cells.Builder cells = new Cells.Builder();
    MutableCell cell = new MutableCell();
    for (int i = 0; i < leaves.size(); i++) {
      ClusterLeaf leaf = leaves.get(i);
      cellOfLeaf[i] = cells.add(header.unpack(leaf, cell));
      if (leaf.outline != null) {
        cells.outlineLast(leaf.outline);
      }
    }
    return cells.build();
  }

  @Override
  public OptionalDouble estimate(Region region) {
    if (!isAnswerable(region)) {
      return OptionalDouble.empty();
    }
    PlaceModel model = models.size() == 1 ? models.get(0) : bestModel(region);
    Cells cells = model.cells();
    double unlocated = Math.max(0, context.rowCount() - cells.totalRows());
    if (Regions.isOn(model.place(), region)) {
      return OptionalDouble.of(
          CellFilter.count(cells, region)
              + (unlocated > 0 ? unlocated * unlocatedShare(model, region) : 0));
    }
    double[] shares = model.shares(region);
    double rows = unlocated > 0 ? unlocated * unlocatedShare(model, region) : 0;
    for (int cell = 0; cell < shares.length; cell++) {
      rows += shares[cell] * cells.rows(cell);
    }
    return OptionalDouble.of(rows);
  }

  /** False for a shape on two columns that are no place here, as their codes are too coarse. */
  private boolean isAnswerable(Region region) {
    return Regions.allAtoms(
        region,
        atom ->
            !(atom instanceof Region.Located located)
                || context.group().places().contains(located.place()));
  }

  /**
   * The model of the place that the region narrows most, since the others are known less finely
   * there.
   */
  private PlaceModel bestModel(Region region) {
    return Collections.min(
        models,
        Comparator.comparingDouble(
            model -> {
              List<Region> own =
                  region.conjuncts().stream()
                      .filter(part -> Regions.isOn(model.place(), part))
                      .toList();
              return own.isEmpty()
                  ? Double.POSITIVE_INFINITY
                  : CellFilter.count(model.cells(), Regions.allOf(own));
            }));
  }

  /**
   * The share of the rows outside a model's cells that lie in a region. Their attributes are taken
   * to be independent.
   */
  private double unlocatedShare(PlaceModel model, Region region) {
    if (Regions.isOn(model.place(), region)) {
      double unlocated = 1 - model.cells().totalRows() / context.rowCount();
      double nulls =
          model.place().columns().stream()
              .mapToDouble(column -> context.column(column).nullShare())
              .max()
              .orElse(0);
      return CellFilter.unlocatedShare(region, 1, nulls / unlocated);
    } else if (Regions.allAtoms(region, atom -> !Regions.isOn(model.place(), atom))) {
      return model.overall(region);
    }
    return PlaceModel.combine(region, 1, part -> new double[] {unlocatedShare(model, part)})[0];
  }

  @Override
  public Optional<List<Cell>> cells(Place place) {
    return context.group().places().contains(place)
        ? Optional.of(modelOf(place).cells().toList())
        : Optional.empty();
  }

  @Override
  public Optional<CellList> cellList(Place place) {
    return context.group().places().contains(place)
        ? Optional.of(modelOf(place).cells())
        : Optional.empty();
  }

  @Override
  public Optional<double[]> cellShares(Place place, Region region) {
    Region answerable =
        new Region.And(region.conjuncts().stream().filter(this::isAnswerable).toList());
    return Optional.of(modelOf(place).shares(answerable));
  }

  private PlaceModel modelOf(Place place) {
    return models.get(context.group().places().indexOf(place));
  }

  @Override
  public byte[] toBytes() {
    return bytes.clone();
  }
}
