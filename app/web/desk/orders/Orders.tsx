import type { Rider } from "../day/day";
import type { Location } from "../places/places";
import { openDialog } from "../ui/dialogs";
import { Button, Empty, PageHead, Table } from "../ui/parts";
import { reporting } from "../ui/toast";
import { comingRounds, EndOrder } from "./comingRounds";
import { EditOrder } from "./EditOrder";
import { type Order, orderDates, orderDays, orderParty, orderPlaces, orderTimes } from "./order";

interface Props {
  rider: Rider;
  /** The rider's home and usual destinations. */
  places: Location[];
  orders: Order[];
  onChange: () => void;
}

/** A rider's standing orders. */
export function Orders({ rider, places, orders, onChange }: Props) {
  const edit = (order?: Order) => openDialog(<EditOrder {...{ rider, places, order }} onSaved={onChange} />);
  const end = async (order: Order) =>
    openDialog(<EndOrder order={order} rounds={await comingRounds(order)} onEnded={onChange} />);
  return (
    <>
      <PageHead title={<h2>Standing orders</h2>}>
        <Button class="primary" onClick={() => edit()}>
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
                    <Button aria-label="Edit this order" onClick={() => edit(order)}>
                      Edit
                    </Button>
                    <Button aria-label="End this order" class="danger" onClick={reporting(() => end(order))}>
                      End
                    </Button>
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
