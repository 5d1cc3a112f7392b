// The least front end that shows widgets: Jupyter's widget manager, on Jupyter's client for a kernel.

import { type IClassicComm, shims } from "@jupyter-widgets/base";
import { HTMLManager } from "@jupyter-widgets/html-manager/lib/htmlmanager";
import { type Kernel, KernelManager, KernelMessage, ServerConnection } from "@jupyterlab/services";

declare global {
  interface Window {
    /** Runs a cell, and shows its widget in the section that has the cell's id. */
    runCell(cellId: string, code: string): Promise<void>;
    /** Shows the widgets of before a reload, from the kernel's state alone. */
    restore(): Promise<void>;
  }
}

const viewType = "application/vnd.jupyter.widget-view+json";

class LiveManager extends HTMLManager {
  constructor(readonly kernel: Kernel.IKernelConnection) {
    super();
    kernel.registerCommTarget(this.comm_target_name, async (comm, message) => {
      await this.handle_comm_open(new shims.services.Comm(comm), message);
    });
  }

  override async _create_comm(target: string, id: string, data?: {}, metadata?: {}): Promise<IClassicComm> {
    const comm = this.kernel.createComm(target, id);
    if (data) {
      comm.open(data, metadata);
    }
    return new shims.services.Comm(comm);
  }

  async show(cellId: string, modelId: string): Promise<void> {
    document.getElementById(cellId)?.remove();
    const section = document.body.appendChild(document.createElement("section"));
    section.id = cellId;
    await this.display_view(this.create_view(await this.get_model(modelId)), section);
  }

  async restore(): Promise<void> {
    await this._loadFromKernel();
    for (const [cellId, modelId] of Object.entries<string>(sessionStorage)) {
      await this.show(cellId, modelId);
    }
  }

  async runCell(cellId: string, code: string): Promise<void> {
    const future = this.kernel.requestExecute({ code }, true, { cellId });
    future.onIOPub = async (message): Promise<void> => {
      if (KernelMessage.isDisplayDataMsg(message) && viewType in message.content.data) {
        const view = message.content.data[viewType] as { model_id: string };
        sessionStorage.setItem(cellId, view.model_id);
        await this.show(cellId, view.model_id);
      }
    };
    const reply = await future.done;
    if (reply.content.status !== "ok") {
      throw new Error(JSON.stringify(reply.content));
    }
  }
}

/** Joins the server's kernel, or starts it. */
async function connect(): Promise<LiveManager> {
  const token = new URLSearchParams(location.search).get("token") ?? "";
  const serverSettings = ServerConnection.makeSettings({ baseUrl: location.origin, token, appendToken: true });
  const kernels = new KernelManager({ serverSettings });
  await kernels.ready;
  const [model] = kernels.running();
  const kernel = model ? kernels.connectTo({ model }) : await kernels.startNew({ name: "alfven" });
  await kernel.info;
  return new LiveManager(kernel);
}

const manager = connect();
window.runCell = async (cellId, code) => (await manager).runCell(cellId, code);
window.restore = async () => (await manager).restore();
