import { AttributeHistory } from "./attributes.js";
import { ParameterHistory } from "./parameters.js";
import { ProductHistory } from "./products.js";

/** What reviews read besides prices. */
export interface Research {
  readonly attributes: AttributeHistory;
  readonly products: ProductHistory;
  readonly parameters: ParameterHistory;
}

export function emptyResearch(): Research {
  return {
    attributes: new AttributeHistory(),
    products: new ProductHistory(),
    parameters: new ParameterHistory(),
  };
}
