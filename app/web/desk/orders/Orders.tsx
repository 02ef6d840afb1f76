import { api, mayEdit } from "../core/session";
import type { Rider } from "../day/day";
import type { Location } from "../places/places";
import { openDialog } from "../ui/dialogs";
import { Button, Empty, PageHead, Table } from "../ui/parts";
import { reporting } from "../ui/toast";
import { EditOrder } from "./EditOrder";
import {
  currentHolds,
  ORDER,
  type Order,
  orderDates,
  orderDays,
  orderParty,
  orderPlaces,
  orderTimes,
} from "./order";
import { EndOrder, PauseOrder, ResumeOrder } from "./stopping";

interface Props {
  rider: Rider;
  /** The rider's home and usual destinations. */
  places: Location[];
  orders: Order[];
  onChange: () => void;
}

/** A rider's standing orders. */
export function Orders({ rider, places, orders, onChange }: Props) {
  /** Each dialog starts from the order as it is now. */
  const opening = (Dialog: typeof EditOrder | typeof EndOrder, { id }: Order) =>
    reporting(async () => {
      const { value, ...seen } = await api.tagged(ORDER, { path: { order_id: id } });
      openDialog(<Dialog {...{ rider, places, seen }} order={value} onSaved={onChange} />);
    });
  return (
    <>
      <PageHead title={<h2>Standing orders</h2>}>
        <Button
          class="primary"
          onClick={() => openDialog(<EditOrder {...{ rider, places }} onSaved={onChange} />)}
        >
          New standing order
        </Button>
      </PageHead>
      <div class="card">
        {orders.length ? (
          <Table class="listing" columns={["Days", "Trip", "Times", "Change"]}>
            {orders.map((order) => (
              <tr key={order.id}>
                <td>
                  {orderDays(order)}
                  <small>{orderDates(order)}</small>
                </td>
                <td>
                  {orderPlaces(order)}
                  <small>{orderParty(order)}</small>
                </td>
                <td>{orderTimes(order)}</td>
                <td>
                  <div class="actions">
                    <Button aria-label="Edit this order" onClick={opening(EditOrder, order)}>
                      Edit
                    </Button>
                    {currentHolds(order).length ? (
                      <Button aria-label="Resume this order" onClick={opening(ResumeOrder, order)}>
                        Resume
                      </Button>
                    ) : (
                      <Button aria-label="Pause this order" onClick={opening(PauseOrder, order)}>
                        Pause
                      </Button>
                    )}
                    {mayEdit.value && (
                      <Button aria-label="End this order" class="danger" onClick={opening(EndOrder, order)}>
                        End
                      </Button>
                    )}
                  </div>
                </td>
              </tr>
            ))}
          </Table>
        ) : (
          <Empty
            title="No standing orders"
            advice="A standing order books the same trip every week, or every few weeks."
          />
        )}
      </div>
    </>
  );
}
